package org.gemtrack.vertex;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.gemtrack.Fixtures.along;
import static org.gemtrack.Fixtures.arc;
import static org.gemtrack.Fixtures.assertHonest;
import static org.gemtrack.Fixtures.join;
import static org.gemtrack.Fixtures.map;
import static org.gemtrack.Fixtures.point;
import static org.gemtrack.Fixtures.smear;

import java.util.List;
import java.util.stream.IntStream;
import org.gemtrack.fit.Result;
import org.gemtrack.fit.TrackFinder;
import org.gemtrack.hits.Hits;
import org.gemtrack.shape.Circle;
import org.gemtrack.shape.Line;
import org.gemtrack.shape.Measurement;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VertexFinderTest {
    private static final TrackFinder FINDER =
            TrackFinder.of(Line.FIT).resolution(0.1).minHits(8);

    /** A track that leaves (10, 20) at an angle in degrees, with hits between two distances. */
    private static Hits ray(double degrees, double from, double to) {
        double cos = Math.cos(Math.toRadians(degrees)), sin = Math.sin(Math.toRadians(degrees));
        return along(30, t -> point(10 + cos * (from + t * (to - from)), 20 + sin * (from + t * (to - from))));
    }

    private static Vertices find(Hits... tracks) {
        return VertexFinder.DEFAULT.find(FINDER.find(join(tracks)));
    }

    private static void assertAt(Vertex vertex, double... place) {
        assertThat(vertex.position().stream().mapToDouble(Measurement::value).toArray())
                .containsExactly(place, within(0.01));
    }

    @Test
    void twoProngsAreAPair() {
        Vertices pair = find(ray(10, 3, 60), ray(40, 3, 60));
        assertThat(pair.topology()).isEqualTo(Topology.PAIR);
        assertAt(pair.primary().orElseThrow(), 10, 20);
        assertThat(Math.toDegrees(pair.all().get(0).openingAngle())).isCloseTo(30, within(1e-6));
    }

    @Test
    void threeProngsAreATriplet() {
        Vertices triplet = find(ray(10, 3, 60), ray(40, 3, 60), ray(170, 3, 40));
        assertThat(triplet.topology()).isEqualTo(Topology.TRIPLET);
        assertThat(triplet.all()).singleElement().extracting(Vertex::tracks).isEqualTo(List.of(0, 1, 2));
    }

    @Test
    void tracksThatCrossOrEndOnAnothersMiddleMakeNoVertex() {
        for (Vertices none : List.of(find(ray(0, -30, 30), ray(15, -30, 30)), find(ray(0, -30, 30), ray(70, 2, 60)))) {
            assertThat(none.all()).isEmpty();
            assertThat(none.topology()).isEqualTo(Topology.MULTIPLE);
        }
    }

    @Test
    void aKinkIsOneParticle() {
        Vertices kinked = find(ray(180, 2, 60), ray(20, 2, 60));
        assertThat(kinked.all()).singleElement().extracting(Vertex::kind).isEqualTo(Vertex.Kind.KINK);
        assertThat(kinked.particles()).containsExactly(0, 0);
        assertThat(kinked.topology()).isEqualTo(Topology.SINGLE);
    }

    @Test
    void skewTracksMakeNoVertex() {
        Hits one = along(30, t -> point(2 + 50 * t, 0, 0));
        assertThat(find(one, along(30, t -> point(0, 2 + 50 * t, 3))).all()).isEmpty();
        assertAt(find(one, along(30, t -> point(0, 2 + 50 * t, 0))).all().get(0), 0, 0, 0);
    }

    @Test
    void curvedTracksMeetAlongTheirTangents() {
        Hits arcs = join(arc(40, 0, 40, 40, -89, 0), arc(40, -30, 0, 30, 1, 100));
        Result result = TrackFinder.of(Circle.FIT).resolution(0.02).minHits(8).find(arcs);
        assertThat(VertexFinder.DEFAULT.find(result).primary().orElseThrow().position())
                .allSatisfy(coordinate -> assertThat(coordinate.value()).isCloseTo(0, within(0.02)));
    }

    @ParameterizedTest
    @CsvSource({"2, 0", "2, 1", "3, 0", "3, 2"})
    void errorsAreHonest(int dimension, int axis) {
        Hits prongs = join(ray(10, 3, 60), ray(60, 3, 60));
        Hits hits = map(prongs, p -> dimension == 2 ? p : point(p[0], p[1], 0));
        assertHonest(
                axis == 2 ? 0 : 10 + 10 * axis,
                IntStream.range(0, 500)
                        .mapToObj(seed -> find(smear(hits, 0.1, seed))
                                .all()
                                .get(0)
                                .position()
                                .get(axis)));
    }
}
