/* mqtt_fault.h - puts what has ended an MQTT connection into words, with the cure. */
#pragma once

#include <stdbool.h>

/* The first cause that is noted stays, since later ones follow from it. */
struct mqtt_fault {
	/* The words depend on these. */
	bool tls, has_ca_file, has_id, was_connected;

	char text[256]; /* "" if there is none */
	bool is_final;	/* an older protocol would fail for the same cause */
};

/* Takes one of libmosquitto's error codes, with errno as the library has left it. */
void mqtt_fault_note_error(struct mqtt_fault *fault, int error);

/* Takes an error from its log, the only place where it says what is wrong with a certificate. */
void mqtt_fault_note_log(struct mqtt_fault *fault, const char *line);

/* Takes a broker's code for refusing or ending a connection, and the library's words for it. */
void mqtt_fault_note_code(struct mqtt_fault *fault, int code, const char *words);
