/* FNV-1a over bytes, texts and files, and OpenSSL's SHA-256. */
#include "sim/system/checksum.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* The first call of OpenSSL's newer interface loads all its algorithms, which takes 2 MB and more
 * time than hashing a trace. So the older one is used where it has been built. */
#undef OPENSSL_NO_DEPRECATED
#define OPENSSL_SUPPRESS_DEPRECATED
#include <openssl/sha.h>

#include "sim/system/files.h"

#define FNV_PRIME UINT64_C(0x100000001b3)

uint64_t checksum_bytes(uint64_t sum, const void *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++)
        sum = (sum ^ ((const uint8_t *)bytes)[i]) * FNV_PRIME;
    return sum;
}

uint64_t checksum_text(uint64_t sum, const char *text)
{
    return checksum_bytes(sum, text, strlen(text) + 1);
}

bool checksum_file(uint64_t *sum, const char *folder, const char *name)
{
    char *path = path_join(folder, name);
    const int descriptor = open(path, O_RDONLY | O_NONBLOCK); /* a pipe must not hold us up */
    free(path);
    if (descriptor < 0)
        return false;

    uint8_t block[FILE_BLOCK_SIZE];
    ssize_t size;
    while ((size = read(descriptor, block, sizeof block)) > 0)
        *sum = checksum_bytes(*sum, block, (size_t)size);
    close(descriptor);
    return size == 0;
}

static bool sha256(uint8_t digest[SHA256_DIGEST_LENGTH], const void *bytes, size_t size)
{
#ifdef OPENSSL_NO_DEPRECATED_3_0
    return SHA256(bytes, size, digest) != NULL;
#else
    SHA256_CTX state;
    return SHA256_Init(&state) && SHA256_Update(&state, bytes, size) &&
           SHA256_Final(digest, &state);
#endif
}

bool checksum_sha256(char out[65], const void *bytes, size_t size, problem *error)
{
    uint8_t digest[SHA256_DIGEST_LENGTH];
    if (!sha256(digest, bytes, size))
        return FAILED(error, "OpenSSL cannot compute SHA-256");
    for (size_t i = 0; i < sizeof digest; i++)
        snprintf(out + 2 * i, 3, "%02x", digest[i]);
    return true;
}
