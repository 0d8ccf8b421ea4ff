/* alertmanager.h - alerts through the webhook of Prometheus's Alertmanager, and Grafana's. */
#pragma once

#include "web/http_request.h"

void alertmanager_handle(struct http_request *request);
