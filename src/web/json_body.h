/*
 * json_body.h - reads a request's body as JSON, through Jansson, which it loads on first use.
 *
 * A NULL value, or one of another type, has no members, no items, no text and the number 0.
 */
#pragma once

#include "web/http_request.h"

struct json_t;

/* Returns NULL after refusing the request. If the body is no JSON object, it adds the advice. */
struct json_t *json_body_read(struct http_request *request, const char *advice);

/* Accepts NULL. */
void json_body_free(struct json_t *root);

/* Each of these three returns NULL if there is none. */
const struct json_t *json_body_member(const struct json_t *object, const char *name);
const struct json_t *json_body_item(const struct json_t *array, size_t index);
const char *json_body_string(const struct json_t *object, const char *name);

bool json_body_is_array(const struct json_t *value);
double json_body_number(const struct json_t *object, const char *name);

/* A member's string as clean UTF-8, or "". The caller frees it. NULL if memory is short. */
char *json_body_text(const struct json_t *object, const char *name);
