package org.gemtrack.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gemtrack.Fixtures.along;
import static org.gemtrack.Fixtures.groups;
import static org.gemtrack.Fixtures.join;
import static org.gemtrack.Fixtures.only;
import static org.gemtrack.Fixtures.point;
import static org.gemtrack.Fixtures.smear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.gemtrack.Fixtures;
import org.gemtrack.hits.Hits;
import org.gemtrack.shape.Circle;
import org.gemtrack.shape.Ellipsoid;
import org.gemtrack.shape.Helix;
import org.gemtrack.shape.Line;
import org.gemtrack.shape.Shape;
import org.gemtrack.shape.Sphere;
import org.gemtrack.sim.FreeTracks;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SignificanceTest {
    private static final TrackFinder LINES =
            TrackFinder.of(Line.FIT).resolution(1).minHits(3);

    /** Returns noise in a box of side 100. Layers lie across the last axis, and a spot holds half of the hits. */
    private static Hits noise(String kind, int dimension, int size, long seed) {
        var random = new SplittableRandom(seed);
        int[] layers = random.ints(size, 0, 7).toArray();
        var axes = new double[dimension][size];
        for (int axis = 0; axis < dimension; axis++) {
            boolean stack = kind.contains("layers") && axis == dimension - 1, spot = kind.contains("spot") && axis < 2;
            double width = kind.contains("narrow") ? 3 : 8;
            Arrays.setAll(
                    axes[axis],
                    hit -> stack
                            ? 15 * layers[hit]
                            : spot && hit % 2 == 0 ? random.nextGaussian(50, width) : random.nextDouble(100));
        }
        return kind.contains("layers") ? Hits.of(axes).withLayers(layers) : Hits.of(axes);
    }

    private static int falseTracks(TrackFinder finder, String kind, int dimension, int size, int events) {
        Workspace workspace = finder.workspace();
        return IntStream.range(0, events)
                .map(seed -> workspace
                        .find(noise(kind, dimension, size, seed))
                        .tracks()
                        .size())
                .sum();
    }

    @ParameterizedTest
    @CsvSource({
        "line,2,flat,10,4000",
        "line,2,flat,40,1000",
        "line,2,flat,600,20",
        "line,2,flat,100000,1",
        "line,3,flat,10,4000",
        "line,3,flat,200,100",
        "line,5,flat,50,200",
        "line,2,layers,50,500",
        "line,3,layers,50,500",
        "line,2,spot,600,20",
        "line,2,narrow spot,300,40",
        "line,3,spot,100,200",
        "line,3,layers spot,300,30",
        "circle,2,flat,15,1000",
        "circle,2,flat,300,10",
        "helix,3,flat,15,500",
        "helix,3,flat,150,10",
        "sphere,3,flat,30,200",
        "ellipsoid,3,flat,100,100"
    })
    void noiseGivesNoMoreFalseTracksThanItMay(String name, int dimension, String kind, int size, int events) {
        Shape shape = Map.<String, Shape>of(
                        "line",
                        Line.FIT,
                        "circle",
                        Circle.FIT,
                        "helix",
                        Helix.about(0, 0, 1),
                        "sphere",
                        Sphere.FIT,
                        "ellipsoid",
                        Ellipsoid.FIT)
                .get(name);
        double allowed = 0.003 * events;
        assertThat((double) falseTracks(TrackFinder.of(shape).resolution(1).minHits(3), kind, dimension, size, events))
                .isLessThanOrEqualTo(allowed + 2 * Math.sqrt(allowed));
    }

    @Test
    void shortDenseTracksThatCrossAreNoSpot() {
        Hits cross = join(along(50, t -> point(40 + 20 * t, 50)), along(50, t -> point(50, 40 + 20 * t)));
        assertThat(IntStream.range(0, 40)
                        .mapToObj(seed -> LINES.find(join(smear(cross, 1, seed), noise("flat", 2, 200, seed))))
                        .filter(result -> result.tracks().size() == 2))
                .hasSizeGreaterThan(34);
    }

    @Test
    void aLooserBoundOrANegativePenaltyLetsChanceTracksIn() {
        assertThat(falseTracks(LINES.falseTracks(1), "flat", 2, 12, 1000)).isBetween(5, 1000);
        assertThat(falseTracks(LINES.penalty(-3), "flat", 2, 12, 1000)).isGreaterThan(100);
    }

    @Test
    void significanceRisesWithHitsAndFallsWithNoise() {
        ToDoubleBiFunction<Integer, Integer> of = (hits, noise) -> only(LINES.find(join(
                        smear(along(hits, t -> point(100 * t, 60 * t, 50)), 1, 1), noise("flat", 3, noise, 1))))
                .significance();
        assertThat(List.of(of.applyAsDouble(15, 300), of.applyAsDouble(15, 20), of.applyAsDouble(30, 20)))
                .isSorted()
                .allMatch(value -> value > -Math.log10(0.003));
    }

    @Test
    void thePapersTracksAreRatedAndNotDropped() {
        assertThat(LINES.method(Method.PAPER).find(noise("flat", 2, 30, 1)).tracks())
                .isNotEmpty()
                .allMatch(track -> track.significance() < 2);
    }

    private static Hits event(long seed) {
        return FreeTracks.of(2, 0.1, "line")
                .tracks(1, 4)
                .noise(0.3)
                .event(seed, 0)
                .hits();
    }

    @Property(tries = 40, seed = "1")
    void aFarStrayChangesNoTrack(@ForAll long seed, @ForAll boolean given) {
        TrackFinder finder = given ? LINES.resolution(0.1) : TrackFinder.of(Line.FIT);
        assertThat(groups(finder.find(join(event(seed), Hits.of(point(-999999), point(-999999))))))
                .isNotEmpty()
                .isEqualTo(groups(finder.find(event(seed))));
    }

    @Property(tries = 40, seed = "2")
    void repeatingHitsChangesNoTrackAndEachCopyJoinsItsOriginal(@ForAll long seed, @ForAll boolean given) {
        TrackFinder finder = given ? LINES.resolution(0.1) : TrackFinder.of(Line.FIT);
        Hits hits = event(seed),
                copies =
                        Fixtures.of(
                                Collections.nCopies(30, Fixtures.points(hits).get(0)));
        List<Track> before = finder.find(hits).tracks(),
                after = finder.find(join(hits, copies)).tracks();
        assertThat(after)
                .extracting(Track::chi2)
                .isNotEmpty()
                .containsExactlyInAnyOrderElementsOf(
                        before.stream().map(Track::chi2).toList());
        assertThat(after).allMatch(track -> track.size() - track.points() == (track.hit(0) == 0 ? 30 : 0));
    }

    @Property(tries = 100, seed = "3")
    void aGivenNumberOfTracksNeverJoinsTwoThatLieApart(
            @ForAll long seed, @ForAll @IntRange(min = 1, max = 4) int count, @ForAll @IntRange(max = 5) int offset) {
        Hits two = smear(join(along(20, t -> point(20 * t, 0)), along(20, t -> point(80 + 20 * t, offset))), 0.1, seed);
        assertThat(LINES.resolution(0.1).minHits(5).components(count).find(two).tracks())
                .isNotEmpty()
                .allMatch(track -> {
                    long first =
                            Arrays.stream(track.hits()).filter(hit -> hit < 20).count();
                    return Math.min(first, track.size() - first) <= 10;
                });
    }

    @Test
    void aSearchSaysHowFarItIsAndStopsAtItsBoundOnWork() {
        var reached = new ArrayList<Integer>();
        Hits large = noise("flat", 2, 100_000, 1);
        assertThat(LINES.resolution(0.02)
                        .workspace()
                        .reportingTo(reached::add)
                        .find(large)
                        .status())
                .isEqualTo(Status.OK);
        assertThat(reached).isNotEmpty().allMatch(hit -> hit > 0 && hit < large.size());
        assertThat(LINES.resolution(0.02).maxWork(10).find(large).status()).isEqualTo(Status.TRACK_LIMIT);
    }
}
