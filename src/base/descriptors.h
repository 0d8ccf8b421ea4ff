/* descriptors.h - guards standard input, output and error. */
#pragma once

/*
 * Keeps a socket or a bus from getting the number of one of those that was
 * left closed, and with it the log. Using that one goes on failing.
 */
void descriptors_hold_standard(void);
