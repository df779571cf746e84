package org.gemtrack.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;

class MatchingTest {
    private static final int[] LABELS = {0, 0, 0, 0, 0, 1, 1, 1, -1, -1};

    private static Matching match(int[]... tracks) {
        return Matching.of(LABELS, label -> null, List.of(tracks), Collections.nCopies(tracks.length, "line"));
    }

    @Test
    void aMatchNeedsBothMajorities() {
        assertThat(match(new int[] {0, 1, 2}, new int[] {5, 6, 8}).isPerfect()).isTrue();
        assertThat(match(new int[] {0, 1}).matched()).isZero();
        assertThat(match(new int[] {5, 6, 8, 9}).matched()).isZero();
    }

    @Test
    void theRestOfAMatchedTrackIsADuplicate() {
        Matching matching = match(new int[] {3, 4}, new int[] {0, 1, 2}, new int[] {8, 9});
        assertThat(matching).isEqualTo(new Matching(2, List.of(-1, 0, -1), 1));
    }
}
