/* Captures through libpcap. */
#include "sim/output/pcap_writer.h"

#include <stdlib.h>

#include <pcap/pcap.h>

#include "proto/frame.h"
#include "sim/system/memory.h"

struct pcap_writer {
    output_file file;
    pcap_t *link;
    pcap_dumper_t *dumper; /* owns the file's stream */
};

pcap_writer *pcap_writer_open(const char *folder, const char *name, problem *error)
{
    pcap_writer *self = memory_array(1, sizeof *self);
    self->link = memory_require(pcap_open_dead(DLT_IEEE802_15_4_WITHFCS, TINYAKE_FRAME_MAX));
    if (output_open(&self->file, folder, name, error)) {
        self->dumper = pcap_dump_fopen(self->link, self->file.stream);
        if (self->dumper)
            return self;
        self->file.stream = NULL; /* libpcap has closed it */
        problem_report(error, PROBLEM_FAILED, origin_of(self->file.path), "%s",
                       pcap_geterr(self->link));
    }
    pcap_writer_free(self);
    return NULL;
}

void pcap_writer_frame(void *context, ticks time, const uint8_t *bytes, size_t size)
{
    const struct pcap_pkthdr header = {
        .ts = {.tv_sec = (time_t)(time / TICKS_PER_S),
               .tv_usec = (suseconds_t)(time % TICKS_PER_S / TICKS_PER_US)},
        .caplen = (bpf_u_int32)size,
        .len = (bpf_u_int32)size,
    };
    pcap_dump((u_char *)((pcap_writer *)context)->dumper, &header, bytes);
}

static void close_dumper(pcap_writer *self)
{
    if (self->dumper)
        pcap_dump_close(self->dumper);
    self->dumper = NULL;
    self->file.stream = NULL;
}

bool pcap_writer_commit(pcap_writer *self, problem *error)
{
    const bool flushed = output_flush(&self->file, error);
    close_dumper(self);
    return flushed && output_commit(&self->file, error);
}

void pcap_writer_free(pcap_writer *self)
{
    close_dumper(self);
    output_abandon(&self->file);
    pcap_close(self->link);
    free(self);
}
