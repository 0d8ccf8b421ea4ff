/* report.c - the state of the rig, as one line of JSON. */
#include "tests/rigs/report.h"

#include <inttypes.h>
#include <stdio.h>

#include "base/macros.h"

struct report_figure {
	const char *name;
	int64_t value;
};

#define FIGURE(structure, member) ((struct report_figure){ #member, (int64_t)(structure).member })

#define PRINT_FIGURES(...) print_figures((struct report_figure[]){ __VA_ARGS__, { NULL } })

static void print_figures(const struct report_figure *figures)
{
	for (int i = 0; figures[i].name; i++)
		printf("%c\"%s\":%" PRId64, i ? ',' : '{', figures[i].name, figures[i].value);
	putchar('}');
}

static void print_cell(const struct snapshot_cell *cell, uint8_t code)
{
	printf("[%u,%" PRIu32 ",", code, cell->code_point);
	for (int row = 0; row < CELL_HEIGHT; row++)
		printf("%c%u", row ? ',' : '[', cell->dots.rows[row]);
	printf("]]");
}

void report_snapshot(const struct rig *rig, const struct rom *rom)
{
	const struct sim_module *module = &rig->expander.module;
	struct display_snapshot snapshot;

	sim_module_snapshot(module, rom, &snapshot);
	printf("{\"cols\":%d,\"backlight\":%d,\"display_on\":%d,\"cursor\":[%d,%d,%d],\"cells\":",
	       snapshot.cols, snapshot.backlight, snapshot.display_on, snapshot.cursor.style,
	       snapshot.cursor.col, snapshot.cursor.row);
	for (int i = 0; i < snapshot.cols * snapshot.rows; i++) {
		putchar(i ? ',' : '[');
		print_cell(&snapshot.cells[i],
			   sim_module_code(module, i % snapshot.cols, i / snapshot.cols));
	}
	puts("]}");
}

void report_oled(const struct sim_oled *oled)
{
	struct snapshot_matrix matrix;

	sim_oled_render(oled, &matrix);
	printf("{\"contrast\":%u,\"look_changes\":%u,\"violations\":%u,\"rows\":[",
	       oled->look.contrast, oled->look_changes, oled->violations);
	for (int y = 0; y < matrix.height; y++) {
		printf("%s\"", y ? "," : "");
		for (int x = 0; x < matrix.width; x++)
			putchar(snapshot_matrix_dot(&matrix, x, y) ? '#' : '.');
		putchar('"');
	}
	puts("]}");
}

static void print_counts(struct rig_counts bus, struct sim_counts panel)
{
	PRINT_FIGURES(FIGURE(bus, transfers), FIGURE(bus, bytes), FIGURE(bus, bit_times),
		      FIGURE(bus, i2c_reads), FIGURE(bus, claimed_messages),
		      FIGURE(bus, gpio_calls), FIGURE(bus, gpio_reads), FIGURE(panel, instructions),
		      FIGURE(panel, ddram_writes), FIGURE(panel, cgram_writes),
		      FIGURE(panel, reads), FIGURE(panel, clears), FIGURE(panel, blankings));
}

static void print_violations(struct sim_violations all)
{
	PRINT_FIGURES(FIGURE(all, busy), FIGURE(all, setup), FIGURE(all, hold), FIGURE(all, pulse),
		      FIGURE(all, early_read), FIGURE(all, contention), FIGURE(all, undefined));
}

void report_state(const struct rig *rig)
{
	const struct sim_module *module = &rig->expander.module;
	struct sim_lines lines = module->lines;

	printf("{\"counts\":");
	print_counts(rig->counts, sim_module_counts(module));
	printf(",\"violations\":");
	print_violations(sim_module_violations(module));
	printf(",\"lines\":");
	PRINT_FIGURES(FIGURE(lines, driven), FIGURE(lines, high));
	for (int output = 0; output < SIM_LIGHT_OUTPUTS; output++)
		printf("%s%d", output ? "," : ",\"light\":[",
		       sim_light_chip_output(&rig->light, output));
	printf("],\"changed_at\":%" PRId64 "}\n", rig->changed_at);
}
