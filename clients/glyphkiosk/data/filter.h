/* filter.h - a jq program, through libjq. */
#pragma once

#include <stddef.h>

enum filter_outcome {
	FILTER_RESULT,	/* the text is one JSON value */
	FILTER_NOTHING, /* as after select(false) */
	FILTER_FAILED,	/* the text finishes the sentence "the Filter ..." */
};

/* Loads libjq, and compiles a program. Returns NULL after writing what is wrong. */
struct filter *filter_compile(const char *program, char *problem, size_t size);

/*
 * Runs the program on a text: as JSON or XML if it is that, and else as one string. Several
 * JSON values in a row are several inputs. The caller frees `*output`, which is NULL if
 * memory is short.
 *
 * A program can take any time and memory, and libjq aborts on some. So this is only for
 * a process that can be lost: see io/filter_worker.h.
 */
enum filter_outcome filter_run(struct filter *filter, const char *text, char **output);

/* Accepts NULL. */
void filter_free(struct filter *filter);
