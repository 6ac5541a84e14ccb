/* Describes a run's network to Cooja, as a directed graph with a delivery ratio on each edge. */
#include "sim/deploy/cooja.h"

#include <math.h>
#include <stdlib.h>

#define COOJA "org.contikios.cooja."

/* The emulated CC2420 senses only energy, from -77 dBm on. A real one senses any frame that it can
 * receive, so no link is given less than this. */
#define SENSED_DBM (-75.0)

/* In Cooja any two frames that overlap are lost, however faint one is. */
#define RATIO_MIN 0.1

enum {
    RATED_FRAME_SIZE = 110 + TINYAKE_FRAME_OVERHEAD, /* the paper's New2 */
    PERCENT = 100,
    ROW_LENGTH = 10, /* for motes without positions */
    ROW_SPACING_M = 10,
};

typedef struct {
    FILE *out;
    const run_setup *setup;
    const id_list *ids;
    network net;
    double least_mw[PERCENT]; /* 0 until it is needed */
} description;

/* The power from which a link's ratio rounds to more than this. Under a noise trace it is slow to
 * compute. */
static double power_beyond(description *self, size_t percent)
{
    const run_setup *setup = self->setup;
    double *least_mw = &self->least_mw[percent];
    if (*least_mw == 0)
        *least_mw = radio_power_for_prr_mw(setup->model, setup->noise, RATED_FRAME_SIZE,
                                           ((double)percent + 0.5) / PERCENT);
    if (isnan(*least_mw))
        memory_exhausted();
    return *least_mw;
}

static double ratio_of(description *self, link_measurement link)
{
    if (links_are_measured(&self->net.links))
        return link.prr;
    if (self->setup->network.by_range)
        return 1 - self->setup->loss;

    size_t low = 0, high = PERCENT;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (link.power_mw >= power_beyond(self, middle))
            low = middle + 1;
        else
            high = middle;
    }
    return (double)low / PERCENT;
}

static bool is_included(const description *self, uint32_t node)
{
    return node < self->net.nodes.count && id_list_find(self->ids, self->net.nodes.ids[node], NULL);
}

static void write_edges(description *self, uint32_t from)
{
    const radio_links *links = &self->net.links;
    for (uint32_t i = links->first[from]; i < links->first[from + 1]; i++) {
        const uint32_t to = links_receiver(links, i);
        const link_measurement at_start = links_at(links, &links->all[i], 0);
        const double ratio = ratio_of(self, at_start);
        if (is_included(self, to) && ratio >= RATIO_MIN)
            fprintf(self->out,
                    "      <edge>\n"
                    "        <source>%u</source>\n"
                    "        <dest>\n"
                    "          " COOJA "radiomediums.DGRMDestinationRadio\n"
                    "          <radio>%u</radio>\n"
                    "          <ratio>%g</ratio>\n"
                    "          <signal>%.1f</signal>\n"
                    "        </dest>\n"
                    "      </edge>\n",
                    self->net.nodes.ids[from], self->net.nodes.ids[to], ratio,
                    fmax(linear_to_db(at_start.power_mw), SENSED_DBM));
    }
}

/* Each mote has an image of its own, and so a type of its own. */
static void write_mote(const description *self, uint32_t node)
{
    const uint16_t id = self->net.nodes.ids[node];
    const uint32_t row = node / ROW_LENGTH, column = node % ROW_LENGTH;
    const position at = self->net.positions
                            ? self->net.positions[node]
                            : (position){ROW_SPACING_M * column, ROW_SPACING_M * row, 0};
    fprintf(self->out,
            "    <motetype>\n"
            "      " COOJA "mspmote.SkyMoteType\n"
            "      <description>Node %u</description>\n"
            "      <firmware>[CONFIG_DIR]/%u" COOJA_IMAGE_SUFFIX "</firmware>\n"
            "      <mote>\n"
            "        <interface_config>\n"
            "          " COOJA "interfaces.Position\n"
            "          <pos x=\"%.3f\" y=\"%.3f\" z=\"%.3f\" />\n"
            "        </interface_config>\n"
            "        <interface_config>\n"
            "          " COOJA "mspmote.interfaces.MspMoteID\n"
            "          <id>%u</id>\n"
            "        </interface_config>\n"
            "      </mote>\n"
            "    </motetype>\n",
            id, id, at.x_m, at.y_m, at.z_m, id);
}

static void write_file(description *self)
{
    fputs(COOJA_FILE_START "<simconf version=\"2023090101\">\n"
                           "  <simulation>\n"
                           "    <title>TinyAKE</title>\n"
                           "    <randomseed>1</randomseed>\n"
                           "    <motedelay_us>1000000</motedelay_us>\n"
                           "    <radiomedium>\n"
                           "      " COOJA "radiomediums.DirectedGraphMedium\n",
          self->out);
    for (uint32_t node = 0; node < self->net.nodes.count; node++)
        if (is_included(self, node))
            write_edges(self, node);
    fputs("    </radiomedium>\n", self->out);
    for (uint32_t node = 0; node < self->net.nodes.count; node++)
        if (is_included(self, node))
            write_mote(self, node);
    fputs("  </simulation>\n"
          "  <plugin>\n"
          "    " COOJA "plugins.LogListener\n"
          "    <bounds x=\"0\" y=\"0\" width=\"800\" height=\"500\" />\n"
          "  </plugin>\n"
          "</simconf>\n",
          self->out);
}

char *cooja_describe(const run_setup *setup, uint32_t run, const id_list *ids, origin at,
                     problem *error)
{
    for (uint32_t i = 0; i < ids->count; i++)
        if (!id_list_require(&setup->network.nodes, ids->ids[i], NULL, at, error))
            return NULL;

    description self = {.setup = setup, .ids = ids};
    char *text = NULL;
    if (network_build(&self.net, &setup->network, (stream_origin){setup->seed, run}, error)) {
        memory_text printed;
        self.out = memory_text_begin(&printed);
        write_file(&self);
        text = memory_text_end(&printed);
    }
    network_free(&self.net);
    return text;
}
