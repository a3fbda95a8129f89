/* Every note-on gets its note-off. */
#include "scalesep_fixture.h"
#include "support/testing.h"

static scalesep_take *holding_two_notes(neiro_scalesep_detector detector) {
    scalesep_take *take = scalesep_take_begin(22050, 0.6);
    take->settings.detector = detector;
    scalesep_take_add(take, (scalesep_tone){57, 0.05, 1, .amplitude = 0.2});
    scalesep_take_add(take, (scalesep_tone){66, 0.05, 1, .amplitude = 0.2});
    scalesep_take_play_to(take, 0.4);
    assert_int_equal(scalesep_take_open_notes(take), 2);
    return take;
}

TEST(reset_ends_all_notes) {
    for (int detector = NEIRO_SCALESEP_PRODUCT; detector <= NEIRO_SCALESEP_MODEL; detector++) {
        scalesep_take *take = holding_two_notes(detector);
        neiro_scalesep_reset(take->object);
        scalesep_take_play_to(take, 0);
        assert_int_equal(scalesep_take_open_notes(take), 0);
    }
}

TEST(a_new_range_ends_the_notes_outside_it_and_keeps_the_others) {
    for (int detector = NEIRO_SCALESEP_PRODUCT; detector <= NEIRO_SCALESEP_MODEL; detector++) {
        scalesep_take *take = holding_two_notes(detector);
        take->settings.range[0] = 60;
        scalesep_take_apply(take);
        assert_int_equal(take->events[take->event_count - 1].pitch, 57);
        scalesep_take_play(take);
        assert_int_equal(scalesep_take_open_notes(take), 1);
        assert_string_equal(scalesep_take_pitches(take), "57 66");
    }
}

TEST(a_new_detector_ends_all_notes) {
    scalesep_take *take = holding_two_notes(NEIRO_SCALESEP_MODEL);
    take->settings.detector = NEIRO_SCALESEP_LEVEL;
    scalesep_take_apply(take);
    assert_int_equal(scalesep_take_open_notes(take), 0);
}

TEST(an_object_for_a_new_rate_ends_the_notes_of_the_old_one) {
    scalesep_take *take = holding_two_notes(NEIRO_SCALESEP_MODEL);
    neiro_scalesep *old = take->object;
    take->object = neiro_scalesep_create(48000, &take->settings, NULL);
    neiro_scalesep_hand_over(take->object, old);
    neiro_scalesep_destroy(old);
    scalesep_take_play_to(take, 0);
    assert_int_equal(scalesep_take_open_notes(take), 0);
}

TEST(a_backward_range_is_refused_and_changes_nothing) {
    scalesep_take *take = holding_two_notes(NEIRO_SCALESEP_MODEL);
    neiro_scalesep_settings backward = take->settings;
    backward.range[0] = 100;
    assert_false(neiro_scalesep_set(take->object, &backward, NEIRO_GLIDE, NULL));
    assert_null(neiro_scalesep_create(48000, &backward, NULL));
    scalesep_take_play(take);
    assert_int_equal(scalesep_take_open_notes(take), 2);
}

TEST(a_queue_that_nobody_empties_drops_note_ons_but_no_note_off) {
    static scalesep_notes notes;
    for (int stroke = 0; stroke < 5 * NOTES_CAPACITY; stroke++) {
        scalesep_notes_start(&notes, stroke % SCALESEP_KEYS, 0.5F);
    }
    scalesep_notes_end_outside(&notes, (key_span){0, 0});
    assert_in_range(notes.count, NOTES_CAPACITY / 2, NOTES_CAPACITY);
    bool sounding[SCALESEP_HIGHEST_PITCH + 1] = {false};
    int open = 0;
    for (neiro_scalesep_event event; scalesep_notes_next(&notes, &event);) {
        assert_true(sounding[event.pitch] != (event.velocity > 0));
        sounding[event.pitch] = event.velocity > 0;
        open += event.velocity > 0 ? 1 : -1;
    }
    assert_int_equal(open, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reset_ends_all_notes),
        cmocka_unit_test(a_new_range_ends_the_notes_outside_it_and_keeps_the_others),
        cmocka_unit_test(a_new_detector_ends_all_notes),
        cmocka_unit_test(an_object_for_a_new_rate_ends_the_notes_of_the_old_one),
        cmocka_unit_test(a_backward_range_is_refused_and_changes_nothing),
        cmocka_unit_test(a_queue_that_nobody_empties_drops_note_ons_but_no_note_off)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
