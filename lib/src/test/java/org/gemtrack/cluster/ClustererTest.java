package org.gemtrack.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gemtrack.detector.Channel;
import org.gemtrack.detector.ChannelMask;
import org.gemtrack.detector.Description;
import org.gemtrack.detector.Detector;
import org.gemtrack.event.Pad;
import org.gemtrack.event.Readout;
import org.gemtrack.hits.Hits;
import org.gemtrack.sim.beamline.Rig;
import org.gemtrack.sim.beamline.Stack;
import org.gemtrack.stats.Vector2;
import org.gemtrack.survey.Survey;
import org.junit.jupiter.api.Test;

/** Each case is three layers alike, whose lattice is learned from the hits. Lengths are in pitches. */
class ClustererTest {
    private static final double ROW = Math.sqrt(3) / 2;

    private static Readout event(List<Vector2> pixels) {
        var hits = new ArrayList<Rig.Hit>();
        for (int layer = 0; layer < 3; layer++) {
            for (Vector2 pixel : pixels) {
                hits.add(new Rig.Hit(layer, pixel.u(), pixel.v(), 1000.0 * layer, 1, 0));
            }
        }
        return Stack.readout(hits, Stack.SPACE);
    }

    /** Takes what makes the pixels of a particle from a column and a row. */
    private static Detector learned(BiFunction<Integer, Integer, List<Vector2>> particle) {
        var random = new SplittableRandom(1);
        List<Readout> sample = Stream.generate(() -> event(particle.apply(random.nextInt(64), random.nextInt(64))))
                .limit(3000)
                .toList();
        return new Survey(sample, Description.blank(Stack.SPACE)).learned();
    }

    private static int clusters(Detector detector, Vector2... pixels) {
        return new Clusterer(detector).cluster(event(List.of(pixels))).count(0);
    }

    private static Vector2 hexagon(int column, int row) {
        return new Vector2(column + row % 2 * 0.5, row * ROW);
    }

    @Test
    void aDeadColumnWithSomeNoiseDoesNotPartACluster() {
        Detector detector = learned((column, row) -> IntStream.range(column, column + 4)
                .filter(each -> each % 8 != 4 || row == 0)
                .mapToObj(each -> new Vector2(each, row))
                .toList());
        assertThat(detector.sensor(0).mask().dead().columns())
                .containsExactly(4.0, 12.0, 20.0, 28.0, 36.0, 44.0, 52.0, 60.0);
        assertThat(clusters(detector, new Vector2(11, 5), new Vector2(13, 5))).isOne();
        assertThat(clusters(detector, new Vector2(13, 5), new Vector2(15, 5))).isEqualTo(2);
    }

    @Test
    void norDoesAMaskedPixel() {
        Detector plain = learned((column, row) -> List.of(new Vector2(column, row), new Vector2(column + 1, row + 1)));
        Detector masked =
                plain.with(0, plain.sensor(0).masking(ChannelMask.NONE.plusHot(List.of(new Channel(Pad.NO_ID, 7, 9)))));
        assertThat(clusters(masked, new Vector2(7, 8), new Vector2(7, 9), new Vector2(7, 10)))
                .isOne();
        assertThat(clusters(masked, new Vector2(9, 8), new Vector2(9, 10))).isEqualTo(2);
    }

    @Test
    void aHexagonTouchesItsSixNeighboursAndNoOther() {
        Detector detector = learned((column, row) ->
                List.of(hexagon(column, row), column % 2 == 0 ? hexagon(column + 1, row) : hexagon(column, row + 1)));
        assertThat(detector.sensor(0).pitch().u()).isCloseTo(1, within(1e-6));
        for (int row = 8; row <= 12; row++) {
            for (int column = 8; column <= 12; column++) {
                double distance = hexagon(column, row).minus(hexagon(10, 10)).length();
                assertThat(clusters(detector, hexagon(10, 10), hexagon(column, row)))
                        .as("at %s", distance)
                        .isEqualTo(distance < 1.1 ? 1 : 2);
            }
        }
    }

    @Test
    void aPixelThatIsReadTwiceCountsOnce() {
        Detector detector =
                learned((column, row) -> List.of(new Vector2(column, row), new Vector2(column + 1, row + 1)));
        Hits hits = Hits.of(new double[] {5, 5, 6}, new double[] {5, 5, 5}, new double[3])
                .withLayers(new int[3])
                .withEnergies(new double[] {30, 40, 10});
        LayerClusters clusters = new Clusterer(detector).cluster(Readout.of(hits));
        assertThat(clusters.repeats()).isOne();
        assertThat(ClusterSignal.of(hits, detector, clusters, 0)).isEqualTo(new ClusterSignal(2, 50, 1, 40));
    }
}
