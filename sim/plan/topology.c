/* Loads positions and links, and checks them against each other and the radio. */
#include "sim/plan/topology.h"

#include "sim/input/formats/channel_column.h"

static origin origin_of_key(const input_store *inputs, size_t key, size_t point)
{
    return study_setting(inputs->study, key, point).at;
}

static bool load_positions(network_setup *net, input_store *inputs, size_t point, problem *error)
{
    const input *file = inputs_load(inputs, INPUT_POSITIONS, point, error);
    if (!file)
        return false;
    net->positions = file->as.positions.positions;
    net->nodes = file->as.positions.set.nodes;
    net->names = file->as.positions.set.names;
    return true;
}

/* With positions, those say which nodes exist. */
static bool take_nodes(network_setup *net, const input *file, const node_set *linked, origin at,
                       const char *position_file, problem *error)
{
    if (!net->positions) {
        net->nodes = linked->nodes;
        net->names = linked->names;
    }
    for (uint32_t i = 0; net->positions && i < linked->nodes.count; i++)
        if (!id_list_find(&net->nodes, linked->nodes.ids[i], NULL))
            return BAD_INPUT(error, at, "node %u is in %s, but has no position in %s",
                             linked->nodes.ids[i], file->name, position_file);
    return true;
}

static bool load_gains(network_setup *net, input_store *inputs, const scenario *values,
                       size_t point, problem *error)
{
    const origin at = origin_of_key(inputs, SCENARIO_KEY(topology.gains), point);
    const input *file = inputs_load(inputs, INPUT_GAINS, point, error);
    if (!file)
        return false;
    if (net->by_range)
        return BAD_INPUT(error, at, "the disk model goes by distance, and cannot use gains");
    net->gains = &file->as.gains;
    return take_nodes(net, file, &net->gains->set, at, values->topology.positions, error);
}

static bool load_links(network_setup *net, input_store *inputs, const scenario *values,
                       size_t point, problem *error)
{
    const size_t key = SCENARIO_KEY(topology.links);
    const origin at = origin_of_key(inputs, key, point);
    if (values->topology.gains)
        return BAD_INPUT(error,
                         study_blame(inputs->study, key, SCENARIO_KEY(topology.gains), point),
                         "give topology.links or topology.gains, not both");
    if (net->by_range)
        return BAD_INPUT(error, at,
                         "the disk model goes by distance, and cannot use measured links");
    const input *file = inputs_load(inputs, INPUT_LINKS, point, error);
    if (!file)
        return false;

    const link_trace *trace = &file->as.links;
    if (!link_trace_has_channel(trace, values->radio.channel))
        return BAD_INPUT(error, study_blame(inputs->study, SCENARIO_KEY(radio.channel), key, point),
                         "radio.channel is %u, but %s has only %s", values->radio.channel,
                         file->name, channels_name(trace->channels).text);
    net->measured = (measured_source){trace, values->radio.channel, values->topology.start_s,
                                      values->topology.missing == MISSING_DEAD};
    net->tx_power_dbm = 0; /* an RSSI stands as it was measured */
    return take_nodes(net, file, &trace->set, at, values->topology.positions, error);
}

bool topology_load(network_setup *net, input_store *inputs, const scenario *values, size_t point,
                   problem *error)
{
    return (!values->topology.positions || load_positions(net, inputs, point, error)) &&
           (!values->topology.links || load_links(net, inputs, values, point, error)) &&
           (!values->topology.gains || load_gains(net, inputs, values, point, error));
}
