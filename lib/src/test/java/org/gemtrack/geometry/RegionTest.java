package org.gemtrack.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.stream.IntStream;
import org.gemtrack.stats.Vector2;
import org.junit.jupiter.api.Test;

class RegionTest {
    private static Region of(double... corners) {
        return new Region(IntStream.range(0, corners.length / 2)
                .mapToObj(k -> new Vector2(corners[2 * k], corners[2 * k + 1]))
                .toList());
    }

    @Test
    void aPlaceMustBeInsideByItsMargins() {
        Region ell = of(0, 0, 4, 0, 4, 1, 1, 1, 1, 4, 0, 4, 0, 0);
        assertThat(ell.holds(3, 0.5, 0.9, 0.4)).isTrue();
        assertThat(ell.holds(3, 0.5, 0.9, 0.6)).isFalse();
        assertThat(ell.holds(2, 2, 0, 0)).isFalse();
        assertThat(ell.overlaps(new Outline(new Vector2(2, 2), new Vector2(3, 3))))
                .isFalse();
        assertThat(ell.overlaps(new Outline(new Vector2(2, 0), new Vector2(3, 0))))
                .isTrue();
    }

    @Test
    void whatIsNoPolygonIsRefused() {
        assertThatThrownBy(() -> of(0, 0, 2, 2, 2, 0, 0, 2)).hasMessageContaining("crosses itself");
        assertThatThrownBy(() -> of(0, 0, 2, 2, 0, 0)).hasMessageContaining("corners");
        assertThatThrownBy(() -> of(0, 0, 1, 1, 2, 2)).hasMessageContaining("no area");
    }
}
