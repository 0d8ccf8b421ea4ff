/* plain.h - messages as plain text, at /screens/NAME. */
#pragma once

#include "web/http_request.h"

void plain_handle_put(struct http_request *request);
void plain_handle_delete(struct http_request *request);
