/* alertmanager.h - alerts through the webhook of Prometheus's Alertmanager, and Grafana's. */
#pragma once

#include "web/http_request.h"

void alertmanager_handle(struct http_request *request);

/* Shows an alert which says that a post was too large to be read. */
void alertmanager_report_loss(struct core *core, nsec_t now);
