-- Opens TinyAKE's sealed frames for tinyake.lua, which loads this file when it is given keys.
-- Wireshark 4.0 offers Lua no cryptography. This code is for looking at captures only.
--
-- Bytes are strings. The results of `bit` are signed, and its arguments are taken modulo 2^32.

local band, bor, bxor, bnot = bit.band, bit.bor, bit.bxor, bit.bnot
local lshift, rshift, rol, ror = bit.lshift, bit.rshift, bit.rol, bit.ror
local unpack = table.unpack or unpack

local BLOCK_SIZE, HASH_BLOCK_SIZE, TAG_SIZE, COUNTER_SIZE = 16, 64, 8, 4
local SHA1_KEY_SIZE = 10

---@param value integer
---@param size integer at most 4
---@return string big-endian
local function bytes_of(value, size)
    local bytes = {}
    for i = 1, size do
        bytes[i] = band(rshift(value, 8 * (size - i)), 0xFF)
    end
    return string.char(unpack(bytes))
end

---@param text string
---@param mask string at least as long
---@return string
local function xor(text, mask)
    local bytes = {}
    for i = 1, #text do
        bytes[i] = bxor(text:byte(i), mask:byte(i))
    end
    return string.char(unpack(bytes))
end

---The frame of SHA-1 and SHA-256.
---@param message string
---@param start integer[]
---@param compress fun(words: integer[], ...: integer): ...
---@return string
local function hash(message, start, compress)
    local zeros = ("\0"):rep((-#message - 9) % HASH_BLOCK_SIZE + 4)
    local padded, state = message .. "\128" .. zeros .. bytes_of(8 * #message, 4), { unpack(start) }
    for block = 0, #padded - 1, HASH_BLOCK_SIZE do
        local words = {}
        for i = 1, 16 do
            local a, b, c, d = padded:byte(block + 4 * i - 3, block + 4 * i)
            words[i] = bor(lshift(a, 24), lshift(b, 16), lshift(c, 8), d)
        end
        for i, value in ipairs({ compress(words, unpack(state)) }) do
            state[i] = bit.tobit(state[i] + value)
        end
    end
    local digest = ""
    for _, word in ipairs(state) do
        digest = digest .. bytes_of(word, 4)
    end
    return digest
end

---@param message string
---@return string
local function sha1(message)
    local start = { 0x67452301, 0xEFCDAB89, 0x98BADCFE, 0x10325476, 0xC3D2E1F0 }
    return hash(message, start, function(w, a, b, c, d, e)
        for i = 1, 80 do
            w[i] = w[i] or rol(bxor(w[i - 3], w[i - 8], w[i - 14], w[i - 16]), 1)
            local mixed = i <= 20 and bor(band(b, c), band(bnot(b), d)) + 0x5A827999
                or i <= 40 and bxor(b, c, d) + 0x6ED9EBA1
                or i <= 60 and bor(band(b, c), band(b, d), band(c, d)) + 0x8F1BBCDC
                or bxor(b, c, d) + 0xCA62C1D6
            a, b, c, d, e = bit.tobit(rol(a, 5) + mixed + e + w[i]), a, rol(b, 30), c, d
        end
        return a, b, c, d, e
    end)
end

-- The constants of SHA-256 are the first 32 bits after the point of the roots of the first primes.
local SHA256_START, SHA256_ROUNDS = {}, {}
for number = 2, 311 do
    local divisor = 2
    while number % divisor ~= 0 do
        divisor = divisor + 1
    end
    if divisor == number then
        SHA256_ROUNDS[#SHA256_ROUNDS + 1] = math.floor(number ^ (1 / 3) % 1 * 2 ^ 32)
        if #SHA256_START < 8 then
            SHA256_START[#SHA256_START + 1] = math.floor(number ^ (1 / 2) % 1 * 2 ^ 32)
        end
    end
end

---@param message string
---@return string
local function sha256(message)
    return hash(message, SHA256_START, function(w, a, b, c, d, e, f, g, h)
        for i = 17, 64 do
            local x, y = w[i - 15], w[i - 2]
            local of_x = bxor(ror(x, 7), ror(x, 18), rshift(x, 3))
            local of_y = bxor(ror(y, 17), ror(y, 19), rshift(y, 10))
            w[i] = bit.tobit(w[i - 16] + of_x + w[i - 7] + of_y)
        end
        for i = 1, 64 do
            local choice = bxor(band(e, f), band(bnot(e), g))
            local majority = bxor(band(a, b), band(a, c), band(b, c))
            local one = h + bxor(ror(e, 6), ror(e, 11), ror(e, 25)) + choice + SHA256_ROUNDS[i] + w[i]
            local two = bxor(ror(a, 2), ror(a, 13), ror(a, 22)) + majority
            a, b, c, d, e, f, g, h = bit.tobit(one + two), a, b, c, bit.tobit(d + one), e, f, g
        end
        return a, b, c, d, e, f, g, h
    end)
end

---@param key string whose size tells the suite's hash
---@param message string
---@return string
local function hmac(key, message)
    local digest = #key == SHA1_KEY_SIZE and sha1 or sha256
    local padded = key .. ("\0"):rep(HASH_BLOCK_SIZE - #key)
    local inner = digest(xor(padded, ("\54"):rep(HASH_BLOCK_SIZE)) .. message)
    return digest(xor(padded, ("\92"):rep(HASH_BLOCK_SIZE)) .. inner)
end

---In the field of AES.
---@param byte integer
---@return integer
local function double(byte)
    return bxor(lshift(byte, 1), byte >= 0x80 and 0x11B or 0)
end

-- The S-box is an affine map of the inverse, and the powers of 3 run through the field.
local SBOX, powers = { [0] = 0x63 }, { [0] = 1 }
for i = 1, 255 do
    powers[i] = bxor(powers[i - 1], double(powers[i - 1]))
end
for i = 0, 254 do
    local x = powers[255 - i]
    local wide = bxor(x, lshift(x, 1), lshift(x, 2), lshift(x, 3), lshift(x, 4))
    SBOX[powers[i]] = band(bxor(wide, rshift(wide, 8), 0x63), 0xFF)
end

---@param key string
---@return integer[] the bytes of the 11 round keys of AES-128
local function expand(key)
    local bytes, constant = { key:byte(1, BLOCK_SIZE) }, 1
    for at = BLOCK_SIZE, 11 * BLOCK_SIZE - 4, 4 do
        local a, b, c, d = unpack(bytes, at - 3, at)
        if at % BLOCK_SIZE == 0 then
            a, b, c, d = bxor(SBOX[b], constant), SBOX[c], SBOX[d], SBOX[a]
            constant = double(constant)
        end
        for i, byte in ipairs({ a, b, c, d }) do
            bytes[at + i] = bxor(bytes[at + i - BLOCK_SIZE], byte)
        end
    end
    return bytes
end

---@param round_keys integer[]
---@param block string
---@return string
local function encrypt(round_keys, block)
    local state = {}
    for i = 1, BLOCK_SIZE do
        state[i] = bxor(block:byte(i), round_keys[i])
    end
    for round = 1, 10 do
        local before = state
        state = {}
        for at = 0, 12, 4 do
            local column = {}
            for row = 1, 4 do
                column[row] = SBOX[before[(at + 5 * (row - 1)) % BLOCK_SIZE + 1]]
            end
            local all = bxor(unpack(column))
            for row, byte in ipairs(column) do
                local mix = round < 10 and bxor(all, double(bxor(byte, column[row % 4 + 1]))) or 0
                state[at + row] = bxor(byte, mix, round_keys[BLOCK_SIZE * round + at + row])
            end
        end
    end
    return string.char(unpack(state))
end

---AES-CCM with a nonce of 13 bytes, a tag of 8, and no associated data.
---@param round_keys integer[]
---@param nonce string
---@param sealed string
---@return string? nil if the tag is wrong
local function unseal(round_keys, nonce, sealed)
    local text, size = "", #sealed - TAG_SIZE
    local mac = encrypt(round_keys, "\25" .. nonce .. bytes_of(size, 2))
    for block = 1, math.ceil(size / BLOCK_SIZE) do
        local part = xor(
            sealed:sub(#text + 1, math.min(#text + BLOCK_SIZE, size)),
            encrypt(round_keys, "\1" .. nonce .. bytes_of(block, 2))
        )
        mac = encrypt(round_keys, xor(mac, part .. ("\0"):rep(BLOCK_SIZE)))
        text = text .. part
    end
    local tag = xor(mac:sub(1, TAG_SIZE), encrypt(round_keys, "\1" .. nonce .. "\0\0"))
    return tag == sealed:sub(size + 1) and text or nil
end

---@type table<string, integer[]> round keys, by the addresses and the key
local sessions = {}

---@param key string a pairwise key or a broadcast key
---@param source integer
---@param destination integer
---@param payload string the counter, the encrypted data and the tag
---@return string? the data, or nil if it was not sealed under this key
local function open(key, source, destination, payload)
    local addresses = bytes_of(source, 2) .. bytes_of(destination, 2)
    sessions[addresses .. key] = sessions[addresses .. key] or expand(hmac(key, addresses))
    local nonce = addresses .. payload:sub(1, COUNTER_SIZE) .. ("\0"):rep(5)
    return unseal(sessions[addresses .. key], nonce, payload:sub(COUNTER_SIZE + 1))
end

return { open = open }
