/* hash.h - FNV-1a, for fingerprints whose collisions cost no more than a cosmetic slip. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#define HASH_START UINT32_C(2166136261)

/* Adds bytes to a hash, which begins as HASH_START. */
static inline uint32_t hash_bytes(uint32_t hash, const void *bytes, size_t size)
{
	for (size_t i = 0; i < size; i++)
		/* NOLINTNEXTLINE(clang-analyzer-core.Undef*): it cannot read an int as bytes */
		hash = (hash ^ ((const uint8_t *)bytes)[i]) * UINT32_C(16777619);
	return hash;
}
