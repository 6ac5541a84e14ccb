/* The files of a single run, under detail/POINT-RUN. */
#ifndef SIM_DETAIL_H
#define SIM_DETAIL_H

#include "sim/output/readings_writer.h"
#include "sim/run/run.h"
#include "sim/scenario/study.h"

typedef struct {
    output_kind kind;
    const char *name;
    void (*write_heading)(FILE *); /* null for the pcap file */

    /* Null for a file that is written during the run. */
    void (*write_rows)(FILE *, const run_record *, const run_setup *);
} detail_file;

/* Ended by one without a name. */
extern const detail_file detail_files[];

/* All zeros is a detail that writes nothing. */
typedef struct {
    uint32_t outputs; /* bits of output_kind */
    char *folder;
    frame_tap tap;
    readings_writer readings;
    reading_tap readings_tap;
} run_detail;

/* The caller frees the path. */
char *detail_folder(const char *results, run_id id);

/* Before the run. If readings are wanted, it taps them in `setup`, and must not move afterwards.
 * Free the detail even if this fails. */
bool detail_begin(run_detail *out, const char *results, run_id id, uint32_t outputs,
                  run_setup *setup, problem *error);

/* For the run. Null if no pcap file is wanted. */
const frame_tap *detail_tap(const run_detail *self);

/* After the run. */
bool detail_write(run_detail *self, const run_record *record, const run_setup *setup,
                  problem *error);

void detail_free(run_detail *self);

/* Over the files of a run as they are now. Fails if one cannot be read. */
bool detail_checksum(uint64_t *out, const char *results, run_id id, uint32_t outputs,
                     problem *error);

/* Whether the files of a run are there, and still have this checksum. */
bool detail_is_intact(const char *results, run_id id, uint32_t outputs, uint64_t sum);

/* The name of a file of the run whose heading is not the one written today. Null if none is. */
const char *detail_with_other_columns(const char *results, run_id id, uint32_t outputs);

/* From one result folder to another. */
bool detail_copy(const char *to, const char *from, run_id id, uint32_t outputs, problem *error);

/* The same to a run of another number, by hard links where the file system has them. */
bool detail_share(const char *to, run_id to_id, const char *from, run_id from_id, uint32_t outputs,
                  problem *error);

/* False unless this is exactly the name that some run's folder has. */
bool detail_parse_name(run_id *out, const char *name);

#endif
