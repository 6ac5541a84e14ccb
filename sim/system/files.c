/* File operations on POSIX, with their failures put into words. */
#include "sim/system/files.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "sim/system/memory.h"

enum {
    STREAM_SIZE_MAX = 64 << 20, /* a pipe or a device has no size to ask for, and may have no end */
};

static bool cannot_write(const char *path, problem *error)
{
    return FAILED(error, "cannot write %s: %s", path, strerror(errno));
}

static bool cannot_read(const char *path, problem *error)
{
    return BAD_INPUT(error, origin_of(path), "cannot read it: %s", strerror(errno));
}

static bool too_large(const char *path, size_t limit, bool plain, problem *error)
{
    return BAD_INPUT(error, origin_of(path), "it is larger than %zu bytes, the limit for %s", limit,
                     plain ? "such a file" : "such a pipe or device");
}

/* Reads on until the content has `size` bytes, or the stream ends. */
static bool read_up_to(file_content *content, FILE *stream, size_t size, problem *error)
{
    content->bytes = memory_require(realloc(content->bytes, size + 1));
    content->size += fread(content->bytes + content->size, 1, size - content->size, stream);
    content->bytes[content->size] = '\0';
    return !ferror(stream) || cannot_read(content->path, error);
}

static bool read_stream(file_content *out, FILE *stream, size_t limit, file_screen *screen,
                        problem *error)
{
    struct stat status;
    const bool plain = fstat(fileno(stream), &status) == 0 && S_ISREG(status.st_mode);
    limit = plain || limit < STREAM_SIZE_MAX ? limit : STREAM_SIZE_MAX;
    if (plain && (uint64_t)status.st_size > limit)
        return too_large(out->path, limit, plain, error);

    if (screen && (!read_up_to(out, stream, FILE_BLOCK_SIZE, error) ||
                   (out->size == FILE_BLOCK_SIZE && !screen(out, error))))
        return false;

    /* A file may be longer than it says, as those of /proc are. */
    for (size_t size = out->size + (plain ? (size_t)status.st_size : 0) + 4096;
         !feof(stream) && out->size <= limit; size *= 2)
        if (!read_up_to(out, stream, size > limit ? limit + 1 : size, error))
            return false;
    return out->size <= limit || too_large(out->path, limit, plain, error);
}

bool file_read_screened(file_content *out, const char *path, size_t limit, file_screen *screen,
                        problem *error)
{
    *out = (file_content){.path = path};
    FILE *stream = fopen(path, "rb");
    if (!stream)
        return cannot_read(path, error);
    const bool read = read_stream(out, stream, limit, screen, error);
    fclose(stream);
    if (!read) {
        free(out->bytes);
        *out = (file_content){.path = path};
    }
    return read;
}

bool file_read(file_content *out, const char *path, size_t limit, problem *error)
{
    return file_read_screened(out, path, limit, NULL, error);
}

bool file_begins_with(const char *path, const char *text)
{
    FILE *stream = file_kind_of(path) == FILE_PLAIN ? fopen(path, "rb") : NULL;
    if (!stream)
        return false;
    while (*text && fgetc(stream) == (unsigned char)*text)
        text++;
    fclose(stream);
    return *text == '\0';
}

bool file_exists(const char *path)
{
    struct stat status;
    return lstat(path, &status) == 0;
}

bool folder_exists(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

file_kind file_kind_of(const char *path)
{
    struct stat status;
    if (lstat(path, &status) != 0)
        return FILE_ABSENT;
    if (S_ISREG(status.st_mode))
        return FILE_PLAIN;
    if (S_ISDIR(status.st_mode))
        return FILE_FOLDER;
    return S_ISLNK(status.st_mode) ? FILE_LINK : FILE_SPECIAL;
}

bool file_is_same(const char *path, const char *other)
{
    struct stat a, b;
    return stat(path, &a) == 0 && stat(other, &b) == 0 && a.st_dev == b.st_dev &&
           a.st_ino == b.st_ino;
}

char *path_join(const char *folder, const char *name)
{
    const size_t length = strlen(folder);
    return memory_format("%s%s%s", folder, length == 0 || folder[length - 1] == '/' ? "" : "/",
                         name);
}

bool folder_create(const char *path, mode_t mode, problem *error)
{
    /* If a parent cannot be made, the folder itself cannot either, and that is reported. */
    char *parent = memory_format("%s", path);
    for (char *slash = strchr(parent, '/'); slash; slash = strchr(slash + 1, '/')) {
        if (slash[strspn(slash, "/")] == '\0')
            break;
        *slash = '\0';
        mkdir(parent, 0777);
        *slash = '/';
    }
    free(parent);

    if (mkdir(path, mode) == 0)
        return true;
    const int cause = errno;
    if (folder_exists(path))
        return true;
    if (cause == EEXIST || cause == ENOTDIR)
        return BAD_INPUT(error, origin_of(path), "cannot make the folder: a file is in its way");
    return FAILED(error, "cannot make the folder %s: %s", path, strerror(cause));
}

bool folder_sync(const char *path, problem *error)
{
    /* Some folders cannot be read, and some file systems cannot be waited for. */
    const int descriptor = open(path, O_RDONLY);
    if (descriptor < 0)
        return errno == EACCES || cannot_write(path, error);
    const bool synced = fsync(descriptor) == 0 || errno == EINVAL || cannot_write(path, error);
    close(descriptor);
    return synced;
}

static bool remove_plain(const char *path, problem *error)
{
    return file_kind_of(path) != FILE_PLAIN || unlink(path) == 0 ||
           FAILED(error, "cannot remove %s: %s", path, strerror(errno));
}

bool folder_remove(const char *path, problem *error)
{
    if (file_kind_of(path) == FILE_ABSENT)
        return true;
    DIR *listing = file_kind_of(path) == FILE_FOLDER ? opendir(path) : NULL;
    bool removed = true;
    for (const struct dirent *entry; removed && listing && (entry = readdir(listing));) {
        char *file = path_join(path, entry->d_name);
        removed = remove_plain(file, error);
        free(file);
    }
    if (listing)
        closedir(listing);
    return removed &&
           (rmdir(path) == 0 || FAILED(error, "cannot remove %s: %s", path, strerror(errno)));
}

bool file_move(const char *from, const char *to, problem *error)
{
    return rename(from, to) == 0 || cannot_write(to, error);
}

/* False leaves the cause in errno. */
static bool write_at(int descriptor, const void *bytes, size_t size, size_t offset)
{
    errno = ENOSPC; /* a short write does not set it */
    return pwrite(descriptor, bytes, size, (off_t)offset) == (ssize_t)size;
}

static bool write_and_close(int descriptor, const void *bytes, size_t size)
{
    const bool written = write_at(descriptor, bytes, size, 0) && fsync(descriptor) == 0;
    return close(descriptor) == 0 && written;
}

bool file_create(const char *path, mode_t mode, const void *bytes, size_t size, problem *error)
{
    const int descriptor = open(path, O_WRONLY | O_CREAT | O_EXCL, mode);
    if (descriptor < 0)
        return cannot_write(path, error);
    if (write_and_close(descriptor, bytes, size))
        return true;
    cannot_write(path, error);
    unlink(path);
    return false;
}

/* Returns the new file's descriptor, or -1. The partial file has a fixed name, so that the next
 * attempt removes what a stopped one has left. */
static int replace(const char *path, mode_t mode, const void *bytes, size_t size, problem *error)
{
    char *partial_path = memory_format("%s" FILE_PARTIAL_SUFFIX, path);
    unlink(partial_path);
    int descriptor = open(partial_path, O_WRONLY | O_CREAT | O_EXCL, mode);
    if (descriptor < 0) {
        cannot_write(path, error);
    } else if (!write_at(descriptor, bytes, size, 0) || fsync(descriptor) != 0 ||
               rename(partial_path, path) != 0) {
        cannot_write(path, error);
        close(descriptor);
        unlink(partial_path);
        descriptor = -1;
    }
    free(partial_path);
    return descriptor;
}

bool file_replace(const char *path, mode_t mode, const void *bytes, size_t size, problem *error)
{
    const int descriptor = replace(path, mode, bytes, size, error);
    return descriptor >= 0 && (close(descriptor) == 0 || cannot_write(path, error));
}

/* A blank of the same size claims the space before the old file goes. Its start is filled last. */
bool file_replace_secret(const char *path, const void *bytes, size_t size, problem *error)
{
    const size_t start = sizeof FILE_UNFINISHED_START - 1, head = size < start ? size : start;
    char *blank = memory_array(size + 1, 1);
    memcpy(blank, FILE_UNFINISHED_START, head);
    const int descriptor = replace(path, S_IRUSR | S_IWUSR, blank, size, error);
    free(blank);
    if (descriptor < 0)
        return false;
    if (write_at(descriptor, (const char *)bytes + head, size - head, head))
        return write_and_close(descriptor, bytes, head) || cannot_write(path, error);
    cannot_write(path, error);
    close(descriptor);
    return false;
}

bool output_open(output_file *file, const char *folder, const char *name, problem *error)
{
    file->path = path_join(folder, name);
    file->partial_path = memory_format("%s" FILE_PARTIAL_SUFFIX, file->path);
    unlink(file->partial_path);
    file->stream = fopen(file->partial_path, "wbx");
    if (file->stream)
        return true;
    cannot_write(file->path, error);
    output_abandon(file);
    return false;
}

bool output_flush(output_file *file, problem *error)
{
    return (fflush(file->stream) == 0 && !ferror(file->stream)) || cannot_write(file->path, error);
}

bool output_sync(output_file *file, problem *error)
{
    /* Some file systems cannot be waited for. */
    return output_flush(file, error) &&
           (fsync(fileno(file->stream)) == 0 || errno == EINVAL || cannot_write(file->path, error));
}

bool output_commit(output_file *file, problem *error)
{
    bool whole = true;
    if (file->stream) {
        whole = !ferror(file->stream);
        whole &= fclose(file->stream) == 0;
        file->stream = NULL;
    }
    whole =
        (whole && rename(file->partial_path, file->path) == 0) || cannot_write(file->path, error);
    output_abandon(file);
    return whole;
}

void output_abandon(output_file *file)
{
    if (file->stream)
        fclose(file->stream);
    free(file->path);
    free(file->partial_path);
    *file = (output_file){0};
}

bool output_remove(const char *path, problem *error)
{
    char *partial_path = memory_format("%s" FILE_PARTIAL_SUFFIX, path);
    const bool removed = remove_plain(partial_path, error) && remove_plain(path, error);
    free(partial_path);
    return removed;
}

bool output_copy(const char *to, const char *from, const char *name, problem *error)
{
    char *path = path_join(from, name);
    FILE *source = fopen(path, "rb");
    output_file copy = {0};
    bool copied = source && output_open(&copy, to, name, error);

    char block[FILE_BLOCK_SIZE];
    for (size_t size = sizeof block; copied && size == sizeof block;) {
        size = fread(block, 1, sizeof block, source);
        copied = fwrite(block, 1, size, copy.stream) == size || cannot_write(copy.path, error);
    }
    if (!source || ferror(source))
        copied = FAILED(error, "cannot read %s: %s", path, strerror(errno));
    copied = copied && output_commit(&copy, error);

    output_abandon(&copy);
    if (source)
        fclose(source);
    free(path);
    return copied;
}

bool output_link(const char *to, const char *from, const char *name, problem *error)
{
    char *source = path_join(from, name), *target = path_join(to, name);
    const bool linked = file_kind_of(source) == FILE_PLAIN && link(source, target) == 0;
    free(target);
    free(source);
    return linked || output_copy(to, from, name, error);
}
