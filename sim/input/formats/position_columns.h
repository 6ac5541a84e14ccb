/* The columns that tables of positions and of movements have in common. */
#ifndef SIM_POSITION_COLUMNS_H
#define SIM_POSITION_COLUMNS_H

#define NODE_QUALIFIERS " id node mote sensor device number no nr "
#define AXIS_QUALIFIERS " pos position coord coordinate loc location utm node "

#define POSITION_COLUMN_X                                                                          \
    {                                                                                              \
        "coordinate", " x east easting ", AXIS_QUALIFIERS, .unit = DIMENSION_LENGTH                \
    }
#define POSITION_COLUMN_Y                                                                          \
    {                                                                                              \
        "coordinate", " y north northing ", AXIS_QUALIFIERS, .unit = DIMENSION_LENGTH              \
    }
#define POSITION_COLUMN_Z                                                                          \
    {                                                                                              \
        "height", " z height alt altitude elevation elev ele ", AXIS_QUALIFIERS "gps ",            \
            .unit = DIMENSION_LENGTH                                                               \
    }

#endif
