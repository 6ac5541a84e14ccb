/* The columns that gain files and tables of measured links have in common. */
#ifndef SIM_LINK_COLUMNS_H
#define SIM_LINK_COLUMNS_H

#define LINK_END_QUALIFIERS " id node mote index name mac addr address "

#define LINK_COLUMN_SENDER                                                                         \
    {                                                                                              \
        "sender", " from src source sender transmitter ", LINK_END_QUALIFIERS,                     \
            .weak_names = " tx "                                                                   \
    }
#define LINK_COLUMN_RECEIVER                                                                       \
    {                                                                                              \
        "receiver", " to dst dest destination target receiver ", LINK_END_QUALIFIERS,              \
            .weak_names = " rx "                                                                   \
    }

#define LINK_MEASURE_QUALIFIERS " link mean avg average median measured "
#define LINK_HARMLESS_NAMES                                                                        \
    " distance distancem transactionid lqi sent received neighbor state keyeds cause "
#define LINK_GAIN_NAMES " gain db gaindb rssi rss rxpower receivedpower "
#define LINK_RATIO_NAMES                                                                           \
    " prr pdr psr delivery deliveryratio deliveryrate receptionratio receptionrate "

#endif
