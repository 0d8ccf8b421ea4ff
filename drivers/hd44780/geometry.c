/* geometry.c - which controller and which address each cell of a panel has. */
#include "drivers/hd44780/geometry.h"

#include "drivers/link/link.h"

#define SECOND_LINE 0x40
#define LINE_LENGTH 40

/* Of one controller: a 24x4 in extended mode. */
#define MOST_CELLS 96

static int row_in_controller(const struct geometry *geometry, int row)
{
	return row < geometry->upper_rows ? row : row - geometry->upper_rows;
}

/* A controller's third and fourth rows carry on from its first and second. */
void geometry_split_rows(struct geometry *geometry, int upper_rows)
{
	geometry->upper_rows = upper_rows;
	for (int row = 0; row < geometry->size.rows; row++) {
		int own = row_in_controller(geometry, row);

		geometry->row_addresses[row] =
			own % 2 * SECOND_LINE + own / 2 * geometry->size.cols;
	}
}

struct geometry geometry_of_size(struct canvas_size size)
{
	struct geometry geometry = { .size = size };
	bool needs_two = size.rows > 2 && 2 * size.cols > LINE_LENGTH;

	geometry_split_rows(&geometry, needs_two ? 2 : size.rows);
	if (size.cols == 16 && size.rows == 1)
		geometry.layout = LAYOUT_BOTH;
	return geometry;
}

void geometry_extend(struct geometry *geometry, int stride)
{
	geometry->extended = true;
	for (int row = 0; row < geometry->size.rows; row++)
		geometry->row_addresses[row] =
			MIN(row_in_controller(geometry, row) * stride, RAM_DDRAM);
}

int geometry_controllers(const struct geometry *geometry)
{
	return geometry->upper_rows < geometry->size.rows ? 2 : 1;
}

int geometry_controller_of(const struct geometry *geometry, int row)
{
	return row >= geometry->upper_rows;
}

enum ddram_lines geometry_lines(const struct geometry *geometry)
{
	if (geometry->extended)
		return DDRAM_UNBROKEN;
	if (geometry->size.rows == 1 && geometry->layout == LAYOUT_LINEAR)
		return DDRAM_ONE_LINE;
	return DDRAM_TWO_LINES;
}

uint8_t geometry_location(const struct geometry *geometry, int col, int row)
{
	int half = geometry->size.cols / 2;

	if (geometry->layout != LAYOUT_LINEAR && col >= half)
		return RAM_DDRAM + SECOND_LINE + col - half;
	return (uint8_t)(RAM_DDRAM + geometry->row_addresses[row] + col);
}

uint8_t geometry_second_location(const struct geometry *geometry, int col, int row)
{
	if (geometry->layout == LAYOUT_BOTH)
		return (uint8_t)(RAM_DDRAM + geometry->row_addresses[row] + col);
	return geometry_location(geometry, col, row);
}

static bool claim_location(const struct geometry *geometry, bool taken[RAM_LOCATIONS],
			   uint8_t location)
{
	if (location < RAM_DDRAM || !ram_exists(geometry_lines(geometry), location) ||
	    taken[location])
		return false;
	taken[location] = true;
	return true;
}

bool geometry_is_valid(const struct geometry *geometry)
{
	bool taken[LINK_CONTROLLERS][RAM_LOCATIONS] = { 0 };
	int most_rows = MAX(geometry->upper_rows, geometry->size.rows - geometry->upper_rows);

	for (int row = 0; row < geometry->size.rows; row++) {
		bool *own = taken[geometry_controller_of(geometry, row)];

		for (int col = 0; col < geometry->size.cols; col++) {
			uint8_t location = geometry_location(geometry, col, row);
			uint8_t second = geometry_second_location(geometry, col, row);

			if (!claim_location(geometry, own, location) ||
			    (second != location && !claim_location(geometry, own, second)))
				return false;
		}
	}
	return most_rows * geometry->size.cols <= MOST_CELLS;
}
