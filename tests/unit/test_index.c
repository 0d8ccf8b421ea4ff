/* test_index.c - the index of names against a plain array. */
#include <stdio.h>

#include "model/index.h"
#include "tests/unit/unit.h"

#define NAMES 300

struct record {
	char *name;
	char text[16];
};

static void it_agrees_with_an_array_as_it_grows_and_shrinks(void **state)
{
	static struct record records[NAMES][2];
	struct record *expected[NAMES] = { 0 };
	struct index index = { 0 };
	struct dice dice = { 1 };

	for (int i = 0; i < 2 * NAMES; i++) {
		struct record *record = &records[i / 2][i % 2];

		record->name = record->text;
		snprintf(record->text, sizeof(record->text), "%.0d", i / 2);
	}
	for (unsigned step = 0; step < 40000; step++) {
		unsigned name = dice_roll(&dice, NAMES);
		bool growing = step / 4000 % 2 == 0;

		if (dice_roll(&dice, 100) < (growing ? 90U : 1U)) {
			expected[name] = &records[name][dice_roll(&dice, 2)];
			assert_true(index_put(&index, expected[name]));
		} else {
			expected[name] = NULL;
			index_remove(&index, records[name][0].name);
		}
		assert_true(index.capacity <= 8 * index.count);
		for (int i = 0; step % 50 == 0 && i < NAMES; i++)
			assert_ptr_equal(index_find(&index, records[i][0].name), expected[i]);
	}
	for (int i = 0; i < NAMES; i++)
		index_remove(&index, records[i][0].name);
	assert_null(index.slots);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(it_agrees_with_an_array_as_it_grows_and_shrinks),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
