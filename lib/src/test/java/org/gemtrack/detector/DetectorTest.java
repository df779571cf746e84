package org.gemtrack.detector;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import org.gemtrack.hits.Hits;
import org.junit.jupiter.api.Test;

class DetectorTest {
    private static final Face FACE = new Face(10, Pair.ZERO, new Pair(1, 2), new Pair(-0.5, -1), new Pair(20.5, 21));

    private static LayerClusters cluster(HotChannels hot, Readout readout) {
        var sensor = new Sensor(7, Sensor.Role.TRACKING, FACE, hot, Placement.NOMINAL.frame(FACE), new Pair(1, 1), 0);
        return new Clusterer(new Detector(new Axes(0, 1, 2), List.of(sensor))).cluster(readout);
    }

    private static Hits hits(double[] x, double[] y) {
        return Hits.of(x, y, Arrays.stream(x).map(unused -> 10).toArray())
                .withLayers(Arrays.stream(x).mapToInt(unused -> 7).toArray());
    }

    @Test
    void aLayerIsMirroredTurnedTiltedAndShiftedInThatOrder() {
        var placement = new Placement(
                new Pair(1, 0), new Mounting(true, 1), 0, new Pair(Math.PI / 6, 0), new Pair(100, 200), 3);
        Frame frame = placement.frame(FACE);
        // From the pivot, (2, 0) is mirrored to (-2, 0), turned to (0, -2), and tilted about x to (0, -√3, -1).
        assertThat(new double[] {frame.u(3, 0), frame.v(3, 0), frame.w(3, 0)})
                .containsExactly(new double[] {101, 200 - Math.sqrt(3), 12}, within(1e-12));
    }

    @Test
    void mountingsComposeAsTheirMatricesDo() {
        for (Mounting first : Mounting.all(new Axes(0, 1, 2))) {
            for (Mounting second : Mounting.all(new Axes(0, 1, 2))) {
                Linear difference =
                        first.then(second).matrix().minus(second.matrix().times(first.matrix()));
                assertThat(difference.times(new Pair(1, 3)).length()).isZero();
            }
        }
    }

    @Test
    void pixelsThatTouchAtACornerAreOneClusterAtTheirCentreOfCharge() {
        Hits hits = hits(new double[] {5, 3, 2, 3}, new double[] {4, 4, 2, 8}).withEnergies(new double[] {1, 3, 1, 1});
        LayerClusters clusters = cluster(HotChannels.NONE, new Readout(hits, null));
        assertThat(clusters.size()).isEqualTo(3);
        assertThat(clusters.hitsOf(0)).containsExactly(1, 2);
        assertThat(new double[] {clusters.x(0), clusters.y(0)}).containsExactly(2.75, 3.5);
    }

    @Test
    void aHotChannelIsKnownByItsNumberOrElseByItsPlace() {
        var hot = new HotChannels(List.of(new Channel(42, 3, 4)));
        Hits hits = hits(new double[] {3, 9}, new double[] {4, 4});
        assertThat(cluster(hot, new Readout(hits, null)).hitsOf(0)).containsExactly(1);
        assertThat(cluster(hot, new Readout(hits, new long[] {41, 42})).hitsOf(0))
                .containsExactly(0);
    }
}
