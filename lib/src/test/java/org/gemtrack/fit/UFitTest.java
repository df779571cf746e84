package org.gemtrack.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gemtrack.Fixtures.along;
import static org.gemtrack.Fixtures.arc;
import static org.gemtrack.Fixtures.join;
import static org.gemtrack.Fixtures.only;
import static org.gemtrack.Fixtures.perfect;
import static org.gemtrack.Fixtures.point;
import static org.gemtrack.Fixtures.smear;

import java.util.stream.IntStream;
import org.gemtrack.hits.Hits;
import org.gemtrack.shape.Circle;
import org.gemtrack.shape.Line;
import org.gemtrack.sim.FreeTracks;
import org.gemtrack.sim.Matching;
import org.gemtrack.sim.SimulatedEvent;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UFitTest {
    private static final TrackFinder FINDER =
            TrackFinder.of(Line.FIT, Circle.FIT).resolution(0.2).minHits(8);

    @Test
    void linesAndCirclesAreToldApart() {
        assertThat(perfect(
                        FINDER,
                        FreeTracks.of(2, 0.2, "line", "circle")
                                .tracks(1, 10)
                                .hits(20, 40)
                                .noise(0.05),
                        500))
                .isGreaterThan(0.97);
    }

    @Test
    void aStraightTrackIsALineAndNoHugeCircle() {
        assertThat(perfect(FINDER, FreeTracks.of(2, 0.2, "line").noise(0.1), 500))
                .isGreaterThan(0.99);
    }

    @Test
    void aLineKeepsNoPartOfALargeCircle() {
        assertThat(only(FINDER.find(smear(arc(80, 0, 0, 400, 0, 40), 0.2, 1))).shape())
                .isEqualTo("circle");
    }

    @ParameterizedTest
    @CsvSource({"1, 2", "2, 6", "3, 14"})
    void thePapersSearchCallsGemForEveryMixtureUpToTheSizeThatFits(int tracks, int calls) {
        Hits hits = smear(
                join(IntStream.range(0, tracks)
                        .mapToObj(i -> arc(30, 25 * i, 10 * i * i, 50 - 12 * i, 0, 345))
                        .toArray(Hits[]::new)),
                0.2,
                1);
        Result result = FINDER.method(Method.PAPER).scaleCriterion(100).find(hits);
        assertThat(result.tracks()).extracting(Track::shape).hasSize(tracks).containsOnly("circle");
        assertThat(result.gemCalls()).isEqualTo(calls);
    }

    @ParameterizedTest
    @CsvSource({"29, 14", "30, 30", "100, 62"})
    void thePapersSearchStopsAtItsCap(int cap, int calls) {
        Hits noise = smear(along(40, t -> point(0, 0)), 50, 1);
        Result result = FINDER.method(Method.PAPER)
                .scaleCriterion(1e5)
                .paperCaps(20, cap)
                .maxIterations(10)
                .find(noise);
        assertThat(result.status()).isEqualTo(Status.TRACK_LIMIT);
        assertThat(result.gemCalls()).isEqualTo(calls);
    }

    @Test
    void hundredsOfSegmentsAreFound() {
        SimulatedEvent event =
                FreeTracks.of(2, 0.1, "line").tracks(500, 500).noise(0.05).event(1, 0);
        Matching matching = Matching.of(
                event, TrackFinder.of(Line.FIT).resolution(0.1).minHits(8).find(event.hits()));
        assertThat(matching.matched()).isGreaterThanOrEqualTo(495);
        assertThat(matching.fakes()).isLessThanOrEqualTo(5);
    }
}
