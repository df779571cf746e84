package org.gemtrack.survey;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.gemtrack.detector.Channel;
import org.gemtrack.event.Pad;
import org.junit.jupiter.api.Test;

class HotChannelFinderTest {
    private static final int SIDE = 16, ODD = 5 * SIDE + 7;

    /** Returns the hot ones among a square of pads that have the same counts, but for one. */
    private static List<Channel> hot(long hits, long strays, long oddHits, long oddStrays) {
        return HotChannelFinder.ofPads(IntStream.range(0, SIDE * SIDE)
                        .mapToObj(k -> new HotChannelFinder.Count(
                                pad(k), k == ODD ? oddHits : hits, k == ODD ? oddStrays : strays))
                        .toList())
                .hotAmongStrays(HotChannelFinder.WITH_TRACKS);
    }

    private static Channel pad(int number) {
        return new Channel(Pad.id(0, number), 5.0 * (number % SIDE), 5.0 * Math.floorDiv(number, SIDE));
    }

    @Test
    void aPadThatAlsoFiresByItselfIsHot() {
        assertThat(hot(100, 10, 600, 510)).containsExactly(pad(ODD));
    }

    @Test
    void aPadThatHoldsAThinBeamIsNot() {
        assertThat(hot(20, 10, 50_000, 30_000)).isEmpty();
    }

    @Test
    void anExcessThatChanceGivesAmongSoManyPadsIsNot() {
        // A mean of three gives eight or more in one pad of 84.
        assertThat(hot(2, 1, 9, 8)).isEmpty();
    }

    @Test
    void aLayerThatIsOnNoTrackHasNoHotPads() {
        assertThat(hot(10, 10, 510, 510)).isEmpty();
    }
}
