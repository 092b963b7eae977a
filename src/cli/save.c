// What the commands that write a song share.

#include "formats/format.h"
#include "src/cli/cli.h"

#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

static bool has_user(void) {
    return isatty(STDERR_FILENO) && tcgetpgrp(STDIN_FILENO) == getpgrp();
}

bool cli_may_overwrite(const cli_line *line, const char *path) {
    struct stat status;
    if (cli_flag(line, "force") || !has_user() || strcmp(path, "-") == 0 ||
        stat(path, &status) != 0 || !S_ISREG(status.st_mode) || status.st_size == 0)
        return true;
    char name[CTQ_LINE_SIZE], answer[CTQ_NAME_SIZE];
    ctq_clean_text(name, sizeof name, path, strlen(path));
    tcflush(STDIN_FILENO, TCIFLUSH); // what was typed before the question is no answer to it
    fprintf(stderr, "chiptrq: %s exists. Overwrite it? (y/n) ", name);
    if (fgets(answer, sizeof answer, stdin) && (answer[0] == 'y' || answer[0] == 'Y'))
        return true;
    cli_say("%s: left as it was", path);
    return false;
}

int cli_save(const char *path, const ctq_file *file, const ctq_save_options *options) {
    ctq_report report = {0};
    // An unknown extension is refused, whereas the editor's save would keep the file's format.
    if (!strchr(path, ':') && *disk_extension(path) && !format_is_written(disk_extension(path)))
        format_refuse_extension(disk_extension(path), &report);
    else
        disk_save(path, file, options, &report);
    return cli_report(path, &report);
}
