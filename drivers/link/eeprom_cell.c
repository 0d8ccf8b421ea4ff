/* eeprom_cell.c - rations the changes of a setting that an adapter stores in its EEPROM. */
#include "drivers/link/eeprom_cell.h"

#include "base/macros.h"

/* So much of the advance is open to a value that has been wanted for so long. */
static const struct eeprom_allowance {
	int quarters;
	nsec_t steady_time;
} allowances[] = {
	{ 2, 0 },
	{ 3, 3 * SECOND },  /* longer than any blink */
	{ 4, 60 * SECOND }, /* longer than a screen's turn */
};

void eeprom_cell_want(struct eeprom_cell *cell, int value, nsec_t now)
{
	if (value != cell->wanted)
		cell->wanted_since = now;
	cell->wanted = value;
}

nsec_t eeprom_cell_deadline(const struct eeprom_cell *cell)
{
	nsec_t deadline = NEVER;

	for (size_t i = 0; i < ARRAY_SIZE(allowances) && cell->wanted != cell->sent; i++) {
		int writes = cell->advance * allowances[i].quarters / 4;
		nsec_t steady_at = cell->wanted_since + allowances[i].steady_time;

		deadline = MIN(deadline, MAX(steady_at, cell->used_until - writes * cell->period));
	}
	return deadline;
}

/* Only one to more than double, so that a fade takes at most eight more writes. */
nsec_t eeprom_cell_level_deadline(const struct eeprom_cell *cell)
{
	return cell->wanted > MAX(2 * cell->sent, -1) ? 0 : eeprom_cell_deadline(cell);
}

int eeprom_cell_write(struct eeprom_cell *cell, nsec_t now)
{
	cell->used_until = MAX(cell->used_until, now) + cell->period;
	cell->sent = cell->wanted;
	return cell->sent;
}
