/* Writes the frames of a run as a pcap file. Its clock starts at zero with the run. */
#ifndef SIM_PCAP_WRITER_H
#define SIM_PCAP_WRITER_H

#include "radio-models/units.h"
#include "sim/system/files.h"

typedef struct pcap_writer pcap_writer;

/* Null on failure. */
pcap_writer *pcap_writer_open(const char *folder, const char *name, problem *error);

/* Fits frame_tap, with the pcap_writer as its context. */
void pcap_writer_frame(void *context, ticks time, const uint8_t *bytes, size_t size);

bool pcap_writer_commit(pcap_writer *self, problem *error);
void pcap_writer_free(pcap_writer *self);

#endif
