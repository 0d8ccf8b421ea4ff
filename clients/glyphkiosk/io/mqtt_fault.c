/* mqtt_fault.c - puts what has ended an MQTT connection into words, with the cure. */
#include "clients/glyphkiosk/io/mqtt_fault.h"

#include <errno.h>
#include <mosquitto.h>
#include <mqtt_protocol.h>
#include <netdb.h>
#include <stdio.h>
#include <string.h>

/* The cure may be NULL. */
static void note(struct mqtt_fault *fault, const char *cause, const char *cure)
{
	if (!*fault->text)
		snprintf(fault->text, sizeof(fault->text), "%s: %s%s%s",
			 fault->was_connected ? "the connection is lost" : "cannot connect", cause,
			 cure ? "; " : "", cure ? cure : "");
}

static void note_final(struct mqtt_fault *fault, const char *cause, const char *cure)
{
	note(fault, cause, cure);
	fault->is_final = true;
}

static void note_closed(struct mqtt_fault *fault)
{
	if (fault->was_connected)
		note(fault, "the broker has closed it",
		     fault->has_id ? "if that goes on, see whether another client has the same id"
				   : NULL);
	else if (fault->tls)
		note(fault, "the server does not complete TLS",
		     "for a port without TLS, begin Server with mqtt://");
	else
		note(fault, "the server does not answer as a broker does",
		     "check the port; for one with TLS, begin Server with mqtts://");
}

void mqtt_fault_note_error(struct mqtt_fault *fault, int error)
{
	int system_error = error == MOSQ_ERR_ERRNO ? errno : 0;

	if (error == MOSQ_ERR_EAI)
		note_final(fault, gai_strerror(errno), "check the name in Server");
	else if (error == MOSQ_ERR_KEEPALIVE)
		note(fault, "the broker does not answer", NULL);
	else if (error == MOSQ_ERR_NOMEM)
		note_final(fault, "out of memory", NULL);
	else if (system_error == ECONNREFUSED)
		note_final(fault, strerror(system_error),
			   "check that the broker runs, and listens on this address and port");
	else if (!system_error || system_error == ECONNRESET || system_error == EPIPE ||
		 system_error == EPROTO)
		note_closed(fault);
	else
		note_final(fault, strerror(system_error), NULL);
}

void mqtt_fault_note_log(struct mqtt_fault *fault, const char *line)
{
	if (strstr(line, "host name verification"))
		note_final(fault, "the broker's certificate is for another name",
			   "use that name in Server");
	else if (strstr(line, "certificate verify"))
		note_final(fault, "the broker's certificate is not trusted",
			   fault->has_ca_file ? "check the CaFile and the clock"
					      : "for a certificate of your own, set CaFile");
	else if (strstr(line, "certificate required"))
		note_final(fault, "the broker wants a client certificate",
			   "use a port that takes a User and a Password");
	else if (strstr(line, "Unable to load CA"))
		note_final(fault, "the CaFile has no certificates", "it must be in PEM");
}

void mqtt_fault_note_code(struct mqtt_fault *fault, int code, const char *words)
{
	switch (code) {
	case CONNACK_REFUSED_BAD_USERNAME_PASSWORD:
	case CONNACK_REFUSED_NOT_AUTHORIZED:
	case MQTT_RC_BAD_USERNAME_OR_PASSWORD:
	case MQTT_RC_NOT_AUTHORIZED:
		note_final(fault, "the broker refuses this user", "check User and Password");
		break;
	case CONNACK_REFUSED_IDENTIFIER_REJECTED:
		note(fault, "the broker refuses the client's id", "set a ClientId that it allows");
		break;
	case MQTT_RC_SESSION_TAKEN_OVER:
		note(fault, "another client has the same id", "give each its own ClientId");
		break;
	default:
		note(fault, words, NULL);
	}
}
