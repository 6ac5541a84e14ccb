-- Names the fields of TinyAKE's frames in Wireshark. It checks their form, but no signature. Given
-- a run's keys, it opens sealed frames.
--
--     wireshark -X lua_script:wireshark/tinyake.lua -o tinyake.keys:keys.csv frames.pcap

local tinyake = Proto("tinyake", "TinyAKE")

local PAN = 0x22
local TINYOS_NETWORK = 0x3F
local NEW1, NEW2, DATA, FRAGMENT = 0x41, 0x42, 0x43, 0x44
local BROADCAST, PLAIN = 0x45, 0x46 -- a service's packet: sealed for all neighbors, or not at all
local KEYS_PORT, COLLECTION_PORT = 0, 1
local ALL = 0xFFFF
local HELLO, TURNS_MAX = 0x50, 127 -- message n of a scheme in turns has the type HELLO + n
local FIRST_FRAGMENT, LATER_FRAGMENT = 0x18, 0x1C -- the top five bits of a fragment's header
local CERTIFICATE_VERSION = 1

-- In bytes.
local AM_HEADER_SIZE = 2
local NONCE_SIZE, HARDENED_NONCE_SIZE = 4, 8
local ID_SIZE = 2
local PAYLOAD_MAX = 114
local CERTIFICATE_HEADER_SIZE = 6
local COUNTER_SIZE = 4
local CCM_TAG_SIZE = 8
local BEACON_SIZE, READING_HEADER_SIZE, KEY_FIELD_SIZE = 6, 9, 16
local FIRST_HEADER_SIZE, OFFSET_UNIT = 4, 8

local PROBE = 0x80000000 -- in the counter

---@class Suite
---@field code integer as in a certificate
---@field field_size integer bytes of a coordinate, of r and of s
---@field compressed boolean
---@field share_size integer
---@field hmac_size integer

---@type Suite[]
local SUITES = {
    { code = 0x01, field_size = 20, compressed = false, share_size = 10, hmac_size = 20 },
    { code = 0x81, field_size = 20, compressed = true, share_size = 10, hmac_size = 20 },
    { code = 0x02, field_size = 16, compressed = false, share_size = 10, hmac_size = 20 },
    { code = 0x82, field_size = 16, compressed = true, share_size = 10, hmac_size = 20 },
    { code = 0x03, field_size = 32, compressed = false, share_size = 16, hmac_size = 32 },
    { code = 0x83, field_size = 32, compressed = true, share_size = 16, hmac_size = 32 },
}

local SUITE_NAMES = {
    [0x01] = "secp160r1",
    [0x81] = "secp160r1 compressed",
    [0x02] = "secp128r1",
    [0x82] = "secp128r1 compressed",
    [0x03] = "secp256r1",
    [0x83] = "secp256r1 compressed",
}
local TYPE_NAMES = {
    [NEW1] = "New1",
    [NEW2] = "New2",
    [DATA] = "Data",
    [FRAGMENT] = "Fragment",
    [BROADCAST] = "Broadcast",
    [PLAIN] = "Plain",
    [HELLO] = "Hello",
}
for number = 1, TURNS_MAX do
    TYPE_NAMES[HELLO + number] = "Message " .. number
end
local PORT_NAMES = { [KEYS_PORT] = "Broadcast keys", [COLLECTION_PORT] = "Collection" }
local SIGN_NAMES = { [2] = "y is even", [3] = "y is odd" }

---@type table<string, ProtoField> by filter name, without "tinyake."
local fields = {}

---@param make fun(filter: string, label: string, ...): ProtoField
---@param name string
---@param label string
---@param ... any the base, and the names of values
local function declare(make, name, label, ...)
    fields[name] = make("tinyake." .. name, label, ...)
end

---@param name string
---@param label string
local function declare_point(name, label)
    declare(ProtoField.bytes, name, label)
    declare(ProtoField.uint8, name .. ".sign", "Sign", base.DEC, SIGN_NAMES)
    declare(ProtoField.bytes, name .. ".x", "x")
    declare(ProtoField.bytes, name .. ".y", "y")
end

---@param name string
---@param label string
local function declare_signature(name, label)
    declare(ProtoField.bytes, name, label)
    declare(ProtoField.bytes, name .. ".r", "r")
    declare(ProtoField.bytes, name .. ".s", "s")
end

declare(ProtoField.uint8, "network", "TinyOS network byte", base.HEX)
declare(ProtoField.uint8, "type", "Type", base.HEX, TYPE_NAMES)
declare(ProtoField.string, "scheme", "Scheme, by length")
declare(ProtoField.uint8, "suite", "Suite, by length", base.HEX, SUITE_NAMES)
declare(ProtoField.bytes, "payload", "Undecoded payload")
declare(ProtoField.bytes, "nonce", "Nonce")
declare(ProtoField.bytes, "echo", "Receiver's nonce")
declare(ProtoField.uint16, "id", "Node id", base.DEC)
declare_point("key", "Public key")
declare(ProtoField.bytes, "cert", "Certificate")
declare(ProtoField.uint16, "cert.id", "Node id", base.DEC)
declare(ProtoField.uint8, "cert.version", "Version", base.DEC)
declare(ProtoField.uint8, "cert.suite", "Suite", base.HEX, SUITE_NAMES)
declare(ProtoField.uint16, "cert.serial", "Serial number", base.DEC)
declare_point("cert.key", "Public key")
declare_signature("cert.signature", "KGC's signature")
declare_point("ephemeral", "Ephemeral point")
declare(ProtoField.bytes, "share", "Encrypted share")
declare(ProtoField.bytes, "tag", "HMAC tag")
declare_signature("signature", "Sender's signature")
declare(ProtoField.bool, "data.probe", "Probe", 32, nil, PROBE)
declare(ProtoField.bool, "data.knock", "Knock")
declare(ProtoField.uint32, "data.counter", "Counter", base.DEC, nil, PROBE - 1)
declare(ProtoField.bytes, "data.encrypted", "Encrypted data")
declare(ProtoField.bytes, "data.tag", "CCM tag")
declare(ProtoField.bytes, "message", "Whole message")
declare(ProtoField.uint8, "message.number", "Number of the message", base.DEC)
declare(ProtoField.string, "message.name", "Name of the message, by length")
declare(ProtoField.uint16, "fragment.size", "Size of the message", base.DEC, nil, 0x07FF)
declare(ProtoField.uint8, "fragment.type", "Type of the message", base.HEX, TYPE_NAMES)
declare(ProtoField.uint8, "fragment.serial", "Serial number", base.DEC)
declare(ProtoField.uint16, "fragment.offset", "Offset", base.DEC)
declare(ProtoField.bytes, "fragment.part", "Part of the message")
declare(ProtoField.uint8, "port", "Port", base.DEC, PORT_NAMES)
declare(ProtoField.bytes, "packet", "Packet of another service")
declare(ProtoField.bool, "beacon.pull", "Asks for beacons", 8, nil, 0x80)
declare(ProtoField.uint8, "beacon.sequence", "Sequence number", base.DEC)
declare(ProtoField.uint16, "beacon.parent", "Parent", base.DEC)
declare(ProtoField.uint16, "beacon.cost", "Cost, in tenths of a try", base.DEC)
declare(ProtoField.uint8, "reading.hops", "Hops so far", base.DEC)
declare(ProtoField.uint16, "reading.cost", "Sender's cost, in tenths of a try", base.DEC)
declare(ProtoField.uint16, "reading.origin", "Origin", base.DEC)
declare(ProtoField.uint32, "reading.sequence", "Sequence number", base.DEC)
declare(ProtoField.bytes, "reading.payload", "Payload")
declare(ProtoField.bool, "broadcast_key.asks", "Asks for the receiver's key", 8, nil, 0x01)
declare(ProtoField.bytes, "broadcast_key.key", "Sender's broadcast key")
declare(ProtoField.uint32, "broadcast_key.counter", "Counter of its latest broadcast", base.DEC)
tinyake.fields = fields

tinyake.prefs.keys = Pref.string("Keys", "", "The keys.csv of the run, to open sealed frames")

---@type table<string, ProtoExpert> by filter name, without "tinyake.bad."
local faults = {}
for name, text in pairs({
    length = "Wrong length for this type of frame",
    id = "The id in the New1 is not the sender's",
    version = "Unknown certificate version",
    suite = "The certificate's suite does not fit its length",
    sign = "A compressed point must start with 2 or 3",
}) do
    faults[name] =
        ProtoExpert.new("tinyake.bad." .. name, text, expert.group.MALFORMED, expert.severity.ERROR)
end
tinyake.experts = faults

local wpan_pan = Field.new("wpan.dst_pan")
local wpan_source = Field.new("wpan.src16")
local wpan_destination = Field.new("wpan.dst16")

---A frame, while it is read from front to back.
---@class Reader
---@field bytes Tvb
---@field at integer
---@field packet Pinfo
---@field source integer
---@field destination integer
---@field faults string[] the names of those found so far

---Adds the next bytes to the tree without passing them, as for a field that has parts.
---@param reader Reader
---@param tree TreeItem
---@param name string
---@param size integer
---@return TreeItem
local function open(reader, tree, name, size)
    return tree:add(fields[name], reader.bytes(reader.at, size))
end

---Adds the next bytes to the tree, and passes them.
---@param reader Reader
---@param tree TreeItem
---@param name string
---@param size integer
---@return TvbRange, TreeItem
local function take(reader, tree, name, size)
    local range, item = reader.bytes(reader.at, size), open(reader, tree, name, size)
    reader.at = reader.at + size
    return range, item
end

---@param reader Reader
---@param item TreeItem
---@param fault string
local function flag(reader, item, fault)
    item:add_proto_expert_info(faults[fault])
    table.insert(reader.faults, fault)
end

---Takes a number that may have only one value.
---@param reader Reader
---@param tree TreeItem
---@param name string whose last part names the fault
---@param size integer
---@param expected integer
local function take_expected(reader, tree, name, size, expected)
    local range, item = take(reader, tree, name, size)
    if range:uint() ~= expected then
        flag(reader, item, name:match("%w+$"))
    end
end

---@param suite Suite
---@return integer
local function point_size(suite)
    return suite.compressed and 1 + suite.field_size or 2 * suite.field_size
end

---@param suite Suite
---@return integer
local function certificate_size(suite)
    return CERTIFICATE_HEADER_SIZE + point_size(suite) + 2 * suite.field_size
end

---@param reader Reader
---@param tree TreeItem
---@param name string
---@param suite Suite
local function read_point(reader, tree, name, suite)
    local point = open(reader, tree, name, point_size(suite))
    if suite.compressed then
        local sign, item = take(reader, point, name .. ".sign", 1)
        if not SIGN_NAMES[sign:uint()] then
            flag(reader, item, "sign")
        end
    end
    take(reader, point, name .. ".x", suite.field_size)
    if not suite.compressed then
        take(reader, point, name .. ".y", suite.field_size)
    end
end

---@param reader Reader
---@param tree TreeItem
---@param name string
---@param suite Suite
local function read_signature(reader, tree, name, suite)
    local signature = open(reader, tree, name, 2 * suite.field_size)
    take(reader, signature, name .. ".r", suite.field_size)
    take(reader, signature, name .. ".s", suite.field_size)
end

---A stretch of a New1 or a New2. Reading it may yield something for the Info column.
---@class Part
---@field size fun(suite: Suite): integer
---@field read fun(reader: Reader, tree: TreeItem, suite: Suite): string?

---@param name string
---@param size integer
---@return Part
local function nonce_named(name, size)
    return {
        size = function()
            return size
        end,
        read = function(reader, tree)
            return ("%s %s"):format(name, take(reader, tree, name, size):bytes():tohex(true))
        end,
    }
end

---@param name string
---@return Part
local function point_named(name)
    return {
        size = point_size,
        read = function(reader, tree, suite)
            read_point(reader, tree, name, suite)
        end,
    }
end

---@type Part
local ID = {
    size = function()
        return ID_SIZE
    end,
    read = function(reader, tree)
        take_expected(reader, tree, "id", ID_SIZE, reader.source)
    end,
}

---@type Part
local CERTIFICATE = {
    size = certificate_size,
    read = function(reader, tree, suite)
        local certificate = open(reader, tree, "cert", certificate_size(suite))
        take_expected(reader, certificate, "cert.id", ID_SIZE, reader.source)
        take_expected(reader, certificate, "cert.version", 1, CERTIFICATE_VERSION)
        take_expected(reader, certificate, "cert.suite", 1, suite.code)
        local serial = take(reader, certificate, "cert.serial", 2)
        read_point(reader, certificate, "cert.key", suite)
        read_signature(reader, certificate, "cert.signature", suite)
        return ("serial %d"):format(serial:uint())
    end,
}

---@type Part
local SHARE = {
    size = function(suite)
        return suite.share_size + suite.hmac_size
    end,
    read = function(reader, tree, suite)
        take(reader, tree, "share", suite.share_size)
        take(reader, tree, "tag", suite.hmac_size)
    end,
}

---@type Part
local SIGNATURE = {
    size = function(suite)
        return 2 * suite.field_size
    end,
    read = function(reader, tree, suite)
        read_signature(reader, tree, "signature", suite)
    end,
}

local EPHEMERAL = point_named("ephemeral")
local LONG_NONCE = nonce_named("nonce", HARDENED_NONCE_SIZE)

---@type table<string, table<integer, Part[]>> by AM type
local SCHEMES = {
    tinyake = {
        [NEW1] = { nonce_named("nonce", NONCE_SIZE), CERTIFICATE },
        [NEW2] = { EPHEMERAL, SHARE, SIGNATURE },
    },
    hardened = {
        [NEW1] = { LONG_NONCE, CERTIFICATE },
        [NEW2] = { LONG_NONCE, nonce_named("echo", HARDENED_NONCE_SIZE), EPHEMERAL, SIGNATURE },
    },
    epki = { [NEW1] = { EPHEMERAL } },
    nzma = { [NEW1] = { ID, point_named("key") }, [NEW2] = { EPHEMERAL, SHARE } },
}

---@param parts Part[]
---@param suite Suite
---@return integer
local function size_of(parts, suite)
    local size = 0
    for _, part in ipairs(parts) do
        size = size + part.size(suite)
    end
    return size
end

---No frame names its scheme, but no two schemes or suites give a type of frame the same length.
---@type table<integer, table<integer, { scheme: string, suite: Suite }>> by AM type and length
local FORMS = { [NEW1] = {}, [NEW2] = {} }
for scheme, frames in pairs(SCHEMES) do
    for _, suite in ipairs(SUITES) do
        local longest = math.max(size_of(frames[NEW1], suite), size_of(frames[NEW2] or {}, suite))
        for am_type, parts in pairs(longest <= PAYLOAD_MAX and frames or {}) do
            assert(not FORMS[am_type][size_of(parts, suite)], "two forms have one length")
            FORMS[am_type][size_of(parts, suite)] = { scheme = scheme, suite = suite }
        end
    end
end

---@param reader Reader
---@param tree TreeItem
---@param am_type integer
---@return string? details for the Info column, or nil if the length is wrong
local function read_handshake(reader, tree, am_type)
    local form = FORMS[am_type][reader.bytes:len() - reader.at]
    if not form then
        return nil
    end
    tree:add(fields.scheme, form.scheme):set_generated()
    tree:add(fields.suite, form.suite.code):set_generated()
    local details = form.scheme == "tinyake" and {} or { form.scheme }
    details[#details + 1] = SUITE_NAMES[form.suite.code]
    for _, part in ipairs(SCHEMES[form.scheme][am_type]) do
        details[#details + 1] = part.read(reader, tree, form.suite)
    end
    return table.concat(details, ", ")
end

---@param reader Reader
---@param tree TreeItem
---@return string details for the Info column
local function read_beacon(reader, tree)
    take(reader, tree, "beacon.pull", 1)
    local sequence = take(reader, tree, "beacon.sequence", 1):uint()
    local parent = take(reader, tree, "beacon.parent", 2):uint()
    local cost = take(reader, tree, "beacon.cost", 2):uint()
    if parent == ALL then
        return ("beacon %d, %s"):format(sequence, cost == 0 and "sink" or "no route")
    end
    return ("beacon %d, parent %d, cost %.1f"):format(sequence, parent, cost / 10)
end

---@param reader Reader
---@param tree TreeItem
---@return string details for the Info column
local function read_reading(reader, tree)
    local hops = take(reader, tree, "reading.hops", 1):uint()
    take(reader, tree, "reading.cost", 2)
    local origin = take(reader, tree, "reading.origin", 2):uint()
    local sequence = take(reader, tree, "reading.sequence", 4):uint()
    if reader.at < reader.bytes:len() then
        take(reader, tree, "reading.payload", reader.bytes:len() - reader.at)
    end
    return ("reading %.0f of node %d, hop %d"):format(sequence, origin, hops + 1)
end

---@param reader Reader
---@param tree TreeItem
---@return string details for the Info column
local function read_broadcast_key(reader, tree)
    local asks = take(reader, tree, "broadcast_key.asks", 1):uint() ~= 0
    take(reader, tree, "broadcast_key.key", KEY_FIELD_SIZE)
    take(reader, tree, "broadcast_key.counter", COUNTER_SIZE)
    return asks and "broadcast key, asking for the receiver's" or "broadcast key"
end

---@param port integer
---@param destination integer
---@param size integer without the port
---@return boolean
local function is_broadcast_key(port, destination, size)
    return port == KEYS_PORT and destination ~= ALL and size == 1 + KEY_FIELD_SIZE + COUNTER_SIZE
end

---A port, and then what its service sent.
---@param reader Reader
---@param tree TreeItem
---@return string? details for the Info column, or nil if there is not even a port
local function read_packet(reader, tree)
    local size = reader.bytes:len() - reader.at - 1
    if size < 0 then
        return nil
    end
    local port, is_for_all = take(reader, tree, "port", 1):uint(), reader.destination == ALL
    if port == COLLECTION_PORT and is_for_all and size == BEACON_SIZE then
        return read_beacon(reader, tree)
    elseif port == COLLECTION_PORT and not is_for_all and size >= READING_HEADER_SIZE then
        return read_reading(reader, tree)
    elseif is_broadcast_key(port, reader.destination, size) then
        return read_broadcast_key(reader, tree)
    elseif size > 0 then
        take(reader, tree, "packet", size)
    end
    if PORT_NAMES[port] then
        flag(reader, tree, "length")
    end
    return ("port %d, packet of %d"):format(port, size)
end

local SCRIPT_FOLDER = (debug.getinfo(1, "S").source:match("^@(.*[/\\])") or "")

---@type { open: fun(key: string, source: integer, destination: integer, payload: string): string? }?
local crypto
---@type table<integer, string[]> by the addresses of the frames that they may seal, the likeliest first
local keys = {}
---@type table<integer, string> the data of sealed frames, by the number of each
local opened = {}

---@param source integer
---@param destination integer
---@return string[]
local function keys_between(source, destination)
    local addresses = source * 0x10000 + destination
    keys[addresses] = keys[addresses] or {}
    return keys[addresses]
end

---@param source integer
---@param destination integer
---@param key string
local function put_key_first(source, destination, key)
    local known = keys_between(source, destination)
    for place = #known, 1, -1 do
        if known[place] == key then
            table.remove(known, place)
        end
    end
    table.insert(known, 1, key)
end

---@param path string
---@return string? what is wrong
local function load_keys(path)
    local file, trouble = io.open(path, "r")
    if not file then
        return trouble
    end
    local text, number = file:read("*a") or "", 0
    file:close()
    if not text:match("^stage,node,peer,key") then
        return path .. ":1: this is not the keys.csv of a run"
    end
    for line in text:gmatch("[^\r\n]+") do
        number = number + 1
        local node, peer, hex = line:match("^%d+,(%d+),(%d+),(%x+)$")
        if hex and (#hex == 20 or #hex == 32) then
            table.insert(keys_between(tonumber(node), tonumber(peer)), Struct.fromhex(hex))
        elseif number > 1 then
            return ("%s:%d: expected a stage, two node ids and a key of 10 or 16 bytes"):format(path, number)
        end
    end
    local found, loaded = pcall(dofile, SCRIPT_FOLDER .. "tinyake_crypto.lua")
    crypto = found and loaded or nil
    return not found and "tinyake_crypto.lua must lie beside tinyake.lua: " .. tostring(loaded) or nil
end

---Broadcast keys are in no file. They are learned from the packets that hand them out.
---@param reader Reader at the counter
---@return string? the data, or nil if no known key opens it
local function unseal(reader)
    local source, destination, number = reader.source, reader.destination, reader.packet.number
    if not crypto or opened[number] then
        return opened[number]
    end
    local payload = reader.bytes:raw(reader.at, reader.bytes:len() - reader.at)
    for _, key in ipairs(keys_between(source, destination)) do
        local data = crypto.open(key, source, destination, payload)
        if data then
            put_key_first(source, destination, key)
            if is_broadcast_key(data:byte(1), destination, #data - 1) then
                put_key_first(source, ALL, data:sub(3, 2 + #key))
            end
            opened[number] = data
            return data
        end
    end
    return nil
end

---@param reader Reader
---@param tree TreeItem
---@return string? details for the Info column, or nil if the length is wrong
local function read_data(reader, tree)
    local size = reader.bytes:len() - reader.at - COUNTER_SIZE - CCM_TAG_SIZE
    if size < 0 then
        return nil
    end
    local data = size > 0 and unseal(reader)
    open(reader, tree, "data.probe", COUNTER_SIZE)
    local counter = take(reader, tree, "data.counter", COUNTER_SIZE):uint()
    if size > 0 then
        take(reader, tree, "data.encrypted", size)
    end
    take(reader, tree, "data.tag", CCM_TAG_SIZE)
    if counter == 0 and size == 0 then -- no key seals this, since counters start from 1
        tree:add(fields["data.knock"], true):set_generated()
        return "knock"
    end
    if data then
        reader.bytes, reader.at = ByteArray.new(data, true):tvb("Opened data"), 0
        return ("counter %.0f, %s"):format(counter % PROBE, read_packet(reader, tree))
    end
    return ("%scounter %.0f, %d byte%s"):format(
        counter >= PROBE and "probe, " or "",
        counter % PROBE,
        size,
        size == 1 and "" or "s"
    )
end

---The built-in schemes in turns: the names of their messages, and their lengths on secp160r1.
---@type { scheme: string, [integer]: { [1]: string, [2]: integer } }[]
local RIVALS = {
    { scheme = "tinypk", { "certificate", 262 }, { "challenge", 128 }, { "response", 128 } },
    {
        scheme = "lssl-rsa",
        { "ClientHello", 4 },
        { "ServerHello", 266 },
        { "KeyExchange", 526 },
        { "Finished", 8 },
    },
    {
        scheme = "lssl-ecc",
        { "ClientHello", 32 },
        { "ServerHello", 118 },
        { "KeyExchange", 106 },
        { "Finished", 20 },
    },
    { scheme = "cl-ekm", { "request", 146 }, { "confirmation", 12 } },
    { scheme = "akai", { "request", 126 }, { "reply", 126 } },
}

---Adds which message this is, or is part of.
---@param tree TreeItem
---@param number integer
---@param size integer
---@return string details for the Info column
local function name_message(tree, number, size)
    tree:add(fields["message.number"], number):set_generated()
    for _, rival in ipairs(RIVALS) do
        if rival[number] and rival[number][2] == size then
            tree:add(fields.scheme, rival.scheme):set_generated()
            tree:add(fields["message.name"], rival[number][1]):set_generated()
            return ("%d bytes, like %s's %s"):format(size, rival.scheme, rival[number][1])
        end
    end
    return ("%d byte%s"):format(size, size == 1 and "" or "s")
end

---@param reader Reader
---@param tree TreeItem
---@param am_type integer
---@return string details for the Info column
local function read_message(reader, tree, am_type)
    local size = reader.bytes:len() - reader.at
    if size > 0 then
        take(reader, tree, "message", size)
    end
    return name_message(tree, am_type - HELLO, size)
end

---@type table<string, string> each message's bytes so far, by its addresses and the rest of its header
local under_way = {}
---@type table<integer, string> whole messages, by the number of the frame that ends each
local reassembled = {}

function tinyake.init()
    under_way, reassembled, keys, opened, crypto = {}, {}, {}, {}, nil
    local trouble = tinyake.prefs.keys ~= "" and load_keys(tinyake.prefs.keys)
    if trouble then
        report_failure("TinyAKE opens no frames: " .. trouble)
    end
end

---A node sends fragments in order. A repeat changes nothing.
---@param reader Reader
---@param sending string what all fragments of one sending have in common
---@param offset integer
---@param part string
---@param size integer of the message
local function reassemble(reader, sending, offset, part, size)
    local so_far = offset == 0 and "" or under_way[sending]
    if not reader.packet.visited and so_far and #so_far == offset then
        under_way[sending] = offset + #part < size and so_far .. part or nil
        reassembled[reader.packet.number] = offset + #part == size and so_far .. part or nil
    end
end

---@param reader Reader
---@param tree TreeItem
---@return string? details for the Info column, or nil if the header does not fit the length
local function read_fragment(reader, tree)
    local left = reader.bytes:len() - reader.at
    local header = left > FIRST_HEADER_SIZE and reader.bytes(reader.at, FIRST_HEADER_SIZE + 1)
    local is_later = header and header:bitfield(0, 5) == LATER_FRAGMENT
    if not header or (header:bitfield(0, 5) ~= FIRST_FRAGMENT and not is_later) then
        return nil
    end
    local size, am_type = header:bitfield(5, 11), header(2, 1):uint()
    local offset = is_later and OFFSET_UNIT * header(FIRST_HEADER_SIZE, 1):uint() or 0
    local length = left - FIRST_HEADER_SIZE - (is_later and 1 or 0)
    if length == 0 or offset + length > size or am_type < HELLO or not TYPE_NAMES[am_type] then
        return nil
    end

    take(reader, tree, "fragment.size", 2)
    take(reader, tree, "fragment.type", 1)
    local serial = take(reader, tree, "fragment.serial", 1):uint()
    tree:add(fields["fragment.offset"], reader.bytes(reader.at, is_later and 1 or 0), offset)
    reader.at = reader.at + (is_later and 1 or 0)
    local part = take(reader, tree, "fragment.part", length):raw(0, length)
    local sending = table.concat({ reader.source, reader.destination, am_type, serial, size }, " ")
    reassemble(reader, sending, offset, part, size)
    local whole = reassembled[reader.packet.number]
    if whole then
        tree:add(fields.message, ByteArray.new(whole, true):tvb("Reassembled message")())
    end
    return ("bytes %d to %d of %s, %s"):format(
        offset + 1,
        offset + length,
        TYPE_NAMES[am_type],
        name_message(tree, am_type - HELLO, size)
    )
end

---@type table<integer, fun(reader: Reader, tree: TreeItem, am_type: integer): string?>
local READERS = {
    [NEW1] = read_handshake,
    [NEW2] = read_handshake,
    [DATA] = read_data,
    [FRAGMENT] = read_fragment,
    [BROADCAST] = read_data,
    [PLAIN] = read_packet,
}

---@param reader Reader
---@param tree TreeItem
---@param am_type integer
---@return string details for the Info column
local function read_payload(reader, tree, am_type)
    local size = reader.bytes:len() - reader.at
    local whole = reader.bytes:len() == reader.bytes:reported_len()
    local details = whole and (READERS[am_type] or read_message)(reader, tree, am_type)
    if details then
        return details
    end
    if size > 0 then
        take(reader, tree, "payload", size)
    end
    if not whole then
        return "cut short by the capture"
    end
    flag(reader, tree, "length")
    return ("payload of %d"):format(size)
end

---@param bytes Tvb
---@return boolean
local function is_tinyake(bytes)
    local pan = wpan_pan()
    return bytes:len() >= AM_HEADER_SIZE
        and bytes(0, 1):uint() == TINYOS_NETWORK
        and TYPE_NAMES[bytes(1, 1):uint()] ~= nil
        and pan ~= nil
        and pan.value == PAN
        and wpan_source() ~= nil
        and wpan_destination() ~= nil
end

---@param bytes Tvb the payload of an 802.15.4 data frame
---@param packet Pinfo
---@param root TreeItem
---@return boolean whether the frame is TinyAKE's
local function dissect(bytes, packet, root)
    if not is_tinyake(bytes) then
        return false
    end
    local destination = wpan_destination().value
    local reader = {
        bytes = bytes,
        at = 0,
        packet = packet,
        source = wpan_source().value,
        destination = destination,
        faults = {},
    }
    local tree = root:add(tinyake, bytes())
    take(reader, tree, "network", 1)
    local am_type = take(reader, tree, "type", 1):uint()
    local details = read_payload(reader, tree, am_type)

    local info = ("%s %d -> %s, %s"):format(
        TYPE_NAMES[am_type],
        reader.source,
        destination == ALL and "all" or ("%d"):format(destination),
        details
    )
    if #reader.faults > 0 then
        info = ("%s [Malformed: %s]"):format(info, table.concat(reader.faults, ", "))
    end
    tree:append_text(", " .. TYPE_NAMES[am_type])
    packet.cols.protocol = "TinyAKE"
    packet.cols.info = info
    return true
end

-- The order of the heuristics does not matter: no 6LoWPAN or ZigBee header starts with 0x3F.
tinyake:register_heuristic("wpan", dissect)
