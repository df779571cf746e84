package org.gemtrack.detector;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import org.gemtrack.cluster.Clusterer;
import org.gemtrack.cluster.LayerClusters;
import org.gemtrack.event.Key;
import org.gemtrack.event.Readout;
import org.gemtrack.geometry.Axes;
import org.gemtrack.geometry.Outline;
import org.gemtrack.geometry.Plane;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.hits.Hits;
import org.gemtrack.stats.Matrix2;
import org.gemtrack.stats.Vector2;
import org.junit.jupiter.api.Test;

class DetectorTest {
    private static final Face FACE =
            new Face(10, Vector2.ZERO, new Vector2(1, 2), new Outline(new Vector2(-0.5, -1), new Vector2(20.5, 21)));

    private static LayerClusters cluster(ChannelMask hot, Readout readout) {
        Description blank = Description.blank(Axes.of(0, 0, 1));
        Sensor sensor = blank.sensor(SensorId.of(7), FACE, new Vector2(1, 1)).masking(hot);
        return new Clusterer(new Detector(blank, List.of(sensor))).cluster(readout);
    }

    private static Hits hits(double[] x, double[] y) {
        return Hits.of(x, y, Arrays.stream(x).map(unused -> 10).toArray())
                .withLayers(Arrays.stream(x).mapToInt(unused -> 7).toArray());
    }

    @Test
    void aLayerIsMirroredTurnedTiltedAndShiftedInThatOrder() {
        var placement = new Placement(
                new Vector2(1, 0), new Mounting(true, 1), 0, new Vector2(Math.PI / 6, 0), new Vector2(100, 200), 3);
        Plane plane = placement.plane(FACE);
        // From the pivot, (2, 0) is mirrored to (-2, 0), turned to (0, -2), and tilted about x to (0, -√3, -1).
        assertThat(new double[] {plane.u(3, 0), plane.v(3, 0), plane.w(3, 0)})
                .containsExactly(new double[] {101, 200 - Math.sqrt(3), 12}, within(1e-12));
    }

    @Test
    void mountingsComposeAsTheirMatricesDo() {
        for (Mounting first : Mounting.all(Axes.of(0, 0, 1))) {
            for (Mounting second : Mounting.all(Axes.of(0, 0, 1))) {
                Matrix2 difference =
                        first.then(second).matrix().minus(second.matrix().times(first.matrix()));
                assertThat(difference.times(new Vector2(1, 3)).length()).isZero();
            }
        }
    }

    @Test
    void pixelsThatTouchAtACornerAreOneClusterAtTheirCentreOfCharge() {
        Hits hits = hits(new double[] {5, 3, 2, 3}, new double[] {4, 4, 2, 8}).withEnergies(new double[] {1, 3, 1, 1});
        LayerClusters clusters = cluster(ChannelMask.NONE, Readout.of(hits));
        assertThat(clusters.size()).isEqualTo(3);
        assertThat(clusters.hitsOf(0)).containsExactly(1, 2);
        assertThat(new double[] {clusters.x(0), clusters.y(0)}).containsExactly(2.75, 3.5);
    }

    @Test
    void aHotChannelIsKnownByItsNumberOrElseByItsPlace() {
        var hot = ChannelMask.NONE.plusHot(List.of(new Channel(42, 3, 4)));
        Hits hits = hits(new double[] {3, 9}, new double[] {4, 4});
        assertThat(cluster(hot, Readout.of(hits)).hitsOf(0)).containsExactly(1);
        assertThat(cluster(hot, new Readout(Key.NONE, Key.NONE, hits, null, new long[] {41, 42}, null, null))
                        .hitsOf(0))
                .containsExactly(0);
    }
}
