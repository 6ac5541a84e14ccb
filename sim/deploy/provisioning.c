/* Joins each node's keys to the firmware, and writes the files. */
#include "sim/deploy/provisioning.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "crypto/bytes.h"
#include "sim/deploy/cooja.h"
#include "sim/deploy/elf.h"
#include "sim/deploy/fleet.h"
#include "sim/deploy/hex.h"

enum {
    PRIVATE_FOLDER = 0700,
    PUBLIC_FILE = 0644,
};

typedef struct {
    const provisioning_order *order;
    arena scratch;
    flash_contents *contents;
    mote_settings node; /* the one at hand */
} provisioning;

static const char *path_of(provisioning *self, uint16_t id, const char *suffix)
{
    const provisioning_order *order = self->order;
    if (!order->is_fleet)
        return order->out_path;
    const char *name = ARENA_FORMAT(&self->scratch, "%u%s", id, suffix);
    return arena_keep(&self->scratch, path_join(order->out_path, name));
}

static const char *cooja_path(provisioning *self)
{
    return arena_keep(&self->scratch, path_join(self->order->out_path, COOJA_FILE_NAME));
}

/* ---- Checking ---- */

static bool is_provisioned_image(const char *path)
{
    flash_contents *contents = contents_new();
    contents_summary summary;
    problem ignored;
    const bool provisioned = hex_read(contents, path, &ignored) &&
                             records_inspect(&summary, contents, path, &ignored) &&
                             summary.kind == CONTENTS_PROVISIONED;
    contents_free(contents);
    return provisioned;
}

static bool check_replaceable(const char *path, bool is_ours, const char *what, problem *error)
{
    struct stat found;
    return lstat(path, &found) != 0 ||
           (S_ISREG(found.st_mode) && (found.st_size == 0 || is_ours)) ||
           BAD_INPUT(
               error, origin_of(path),
               "this file is not %s, so it is not replaced; choose another --out, or remove it",
               what);
}

static bool check_files(provisioning *self, uint16_t id, problem *error)
{
    const provisioning_order *order = self->order;
    const char *path = path_of(self, id, ".hex");
    const file_kind kind = file_kind_of(path);
    if (!order->is_fleet &&
        (path[strlen(path) - 1] == '/' || (kind != FILE_ABSENT && kind != FILE_PLAIN)))
        return BAD_INPUT(error, origin_of(path),
                         "for one id, --out takes the name of a file, not of a folder, link or "
                         "device");
    if (file_is_same(path, order->firmware_path))
        return BAD_INPUT(error, origin_of(path),
                         "this is the firmware that the image is made from; choose another --out");

    const bool is_ours = kind == FILE_PLAIN && (file_begins_with(path, FILE_UNFINISHED_START) ||
                                                is_provisioned_image(path));
    const char *elf = path_of(self, id, COOJA_IMAGE_SUFFIX);
    return check_replaceable(path, is_ours, "a provisioned image", error) &&
           (!order->cooja_text ||
            check_replaceable(elf,
                              is_ours && (file_begins_with(elf, ELF_MAGIC) ||
                                          file_begins_with(elf, FILE_UNFINISHED_START)),
                              "the twin of a provisioned image", error));
}

static bool check_folder(provisioning *self, problem *error)
{
    const char *path = self->order->out_path;
    if (file_exists(path) && !folder_exists(path))
        return BAD_INPUT(error, origin_of(path),
                         "for several ids, or with --cooja, --out takes the name of a folder");
    const char *file = cooja_path(self);
    return !self->order->cooja_text ||
           check_replaceable(file, file_begins_with(file, COOJA_FILE_START),
                             "one that provision wrote", error);
}

static bool read_node(provisioning *self, uint16_t id, problem *error)
{
    const kgc_folder *kgc = self->order->source.kgc;
    return kgc_check_issued(kgc, id, origin_of("tinyake provision"), error) &&
           kgc_read_node(&self->node.identity, kgc, id, error);
}

static bool read_firmware(provisioning *self, problem *error)
{
    const provisioning_order *order = self->order;
    const char *path = order->firmware_path;
    contents_summary label;
    return hex_read(self->contents, path, error) &&
           records_inspect(&label, self->contents, path, error) &&
           settings_check_firmware(&order->settings, &order->source, &label, path, error);
}

/* ---- Writing ---- */

static bool create_parent(const char *path, problem *error)
{
    const char *slash = strrchr(path, '/');
    if (!slash)
        return true;
    char *parent = memory_format("%.*s/", (int)(slash - path), path);
    const bool created = folder_create(parent, PRIVATE_FOLDER, error);
    free(parent);
    return created;
}

static bool write_node(provisioning *self, uint16_t id, problem *error)
{
    const char *path = path_of(self, id, ".hex");
    if (!read_node(self, id, error))
        return false;
    records_put_provision(self->contents, &self->node);
    if (!records_put_fresh_seed(self->contents, error) || !hex_write(path, self->contents, error))
        return false;

    /* With a seed of its own, so that an emulated mote gives away no random value of a real one. */
    return !self->order->cooja_text ||
           (records_put_fresh_seed(self->contents, error) &&
            elf_write(path_of(self, id, COOJA_IMAGE_SUFFIX), self->contents, error));
}

static bool write_fleet(provisioning *self, problem *error)
{
    const provisioning_order *order = self->order;
    if (!folder_create(order->out_path, PRIVATE_FOLDER, error))
        return false;
    file_lock mark;
    bool done = fleet_begin(&mark, order->out_path, &order->ids, error);
    for (uint32_t i = 0; done && i < order->ids.count; i++)
        done = write_node(self, order->ids.ids[i], error);
    if (done && order->cooja_text)
        done = file_replace(cooja_path(self), PUBLIC_FILE, order->cooja_text,
                            strlen(order->cooja_text), error);
    done = done && fleet_finish(order->out_path, error);
    lock_release(&mark);
    return done;
}

bool provisioning_run(const provisioning_order *order, problem *error)
{
    provisioning self = {order, .contents = contents_new(), order->settings};
    const id_list *ids = &order->ids;
    bool done = read_firmware(&self, error) && (!order->is_fleet || check_folder(&self, error));
    for (uint32_t i = 0; done && i < ids->count; i++)
        done = read_node(&self, ids->ids[i], error) && check_files(&self, ids->ids[i], error);
    if (done && order->is_fleet)
        done = write_fleet(&self, error);
    else if (done)
        done = create_parent(order->out_path, error) && write_node(&self, ids->ids[0], error);

    tinyake_bytes_wipe(&self.node, sizeof self.node);
    contents_free(self.contents);
    arena_free(&self.scratch);
    return done;
}
