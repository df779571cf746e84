package org.gemtrack.trackfit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Sensor;
import org.gemtrack.fit.Track;
import org.gemtrack.shape.Measurement;
import org.gemtrack.sim.beamline.ParticleGun;
import org.gemtrack.sim.beamline.Rig;
import org.gemtrack.sim.beamline.Stack;
import org.gemtrack.stats.Vector2;
import org.gemtrack.tracking.Crossing;
import org.gemtrack.tracking.TrackedEvent;
import org.hipparchus.distribution.continuous.UniformRealDistribution;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.stat.descriptive.StreamingStatistics;
import org.hipparchus.stat.inference.KolmogorovSmirnovTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SmootherTest {

    /** Unlike layers with Gaussian errors, at uneven gaps. */
    private static Stack gaussian() {
        var stack = new Stack(6, 1, 1).misplace(0, 0).each(layer -> {
            layer.depth = 30 * layer.number + 7 * (layer.number % 3);
            layer.pitch = Vector2.ZERO;
            layer.half = new Vector2(500, 500);
            layer.blur = layer.number == 2 ? 0.03 : 0.004;
            layer.scattering = layer.number == 2 ? 9e-4 : 3e-4;
            layer.hot = 0;
        });
        stack.beam = new ParticleGun(1, new Vector2(3, 3), Vector2.ZERO, 0);
        stack.noise = 0;
        return stack;
    }

    private static List<Rig.Shot> single(Stack stack, int events) {
        return stack.fire(events).stream()
                .filter(shot -> shot.particles().size() == 1)
                .toList();
    }

    /** The weight matrix of one axis, from the covariance of the hits with a kink at every layer. */
    private static RealMatrix weights(Stack stack, List<Rig.Hit> hits) {
        RealMatrix covariance = MatrixUtils.createRealMatrix(hits.size(), hits.size());
        RealMatrix line = MatrixUtils.createRealMatrix(hits.size(), 2);
        for (int i = 0; i < hits.size(); i++) {
            line.setRow(i, new double[] {1, hits.get(i).z()});
            covariance.addToEntry(i, i, Math.pow(stack.layers[hits.get(i).layer()].blur, 2));
            for (int j = 0; j < hits.size(); j++) {
                for (Stack.Layer kink : stack.layers) {
                    double levers = Math.max(0, hits.get(i).z() - kink.depth)
                            * Math.max(0, hits.get(j).z() - kink.depth);
                    covariance.addToEntry(i, j, levers * kink.scattering * kink.scattering);
                }
            }
        }
        RealMatrix inverse = MatrixUtils.inverse(covariance), pulled = inverse.multiply(line);
        return inverse.subtract(pulled.multiply(MatrixUtils.inverse(line.transposeMultiply(pulled)))
                .multiplyTransposed(pulled));
    }

    @Test
    void theFitEqualsTheDenseSolution() {
        Stack stack = gaussian();
        stack.efficiency = 0.9;
        var tracker = Stack.tracker(stack.truth(), 3);
        List<Rig.Shot> shots = single(stack, 150).stream()
                .filter(shot -> shot.hits().size() >= 4)
                .toList();
        assertThat(shots).hasSizeGreaterThan(30).anyMatch(shot -> shot.hits().size() < 6);
        for (Rig.Shot shot : shots) {
            TrackedEvent event = tracker.track(Stack.readout(shot.hits(), Stack.SPACE));
            RealMatrix weights = weights(stack, shot.hits());
            RealVector x = new ArrayRealVector(
                    shot.hits().stream().mapToDouble(Rig.Hit::x).toArray());
            RealVector y = new ArrayRealVector(
                    shot.hits().stream().mapToDouble(Rig.Hit::y).toArray());
            assertThat(event.tracks().get(0).chi2())
                    .isCloseTo(x.dotProduct(weights.operate(x)) + y.dotProduct(weights.operate(y)), within(1e-3));
            for (int i = 0; i < shot.hits().size(); i++) {
                Crossing crossing =
                        event.passages().get(0).crossing(shot.hits().get(i).layer());
                double own = weights.getEntry(i, i),
                        residual = weights.operate(x).getEntry(i) / own;
                assertThat(crossing.residual(0)).isCloseTo(residual, within(1e-6));
                assertThat(crossing.pull(0)).isCloseTo(residual * Math.sqrt(own), within(1e-4));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void pullsHaveWidthOneAndProbabilitiesAreFlat(boolean oblique) {
        Stack stack = gaussian().misplace(1, 0.3);
        stack.efficiency = 1;
        stack.layers[2].tilt = oblique ? new Vector2(0.4, -0.3) : Vector2.ZERO;
        stack.beam = new ParticleGun(1, new Vector2(3, 3), oblique ? new Vector2(0.6, -0.4) : Vector2.ZERO, 0.05);
        var tracker = Stack.tracker(stack.truth(), 3);
        var pulls = new TreeMap<String, StreamingStatistics>();
        BiConsumer<String, Double> add = (name, pull) ->
                pulls.computeIfAbsent(name, unused -> new StreamingStatistics()).addValue(pull);
        DoubleStream.Builder probabilities = DoubleStream.builder();
        for (Rig.Shot shot : single(stack, 8000)) {
            TrackedEvent event = tracker.track(Stack.readout(shot.hits(), Stack.SPACE));
            Track track = event.tracks().get(0);
            probabilities.add(track.pValue().orElseThrow());
            List<double[]> truth = shot.particles().get(0).crossings();
            for (Crossing crossing : event.passages().get(0).crossings()) {
                int slot = crossing.slot();
                for (int axis = 0; axis < 2; axis++) {
                    String name = slot + "/" + axis;
                    add.accept("residual " + name, crossing.pull(axis));
                    add.accept(
                            "crossing " + name, (crossing.point(axis) - truth.get(slot)[axis]) / crossing.error(axis));
                }
            }
            int before = truth.get(2)[2] <= track.geometry().point(2)
                            && track.geometry().point(2) < truth.get(3)[2]
                    ? 2
                    : -1;
            Measurement slope = track.geometry().slope(0, 2).orElseThrow();
            if (before >= 0) {
                add.accept(
                        "slope",
                        (slope.value() - (truth.get(3)[0] - truth.get(2)[0]) / (truth.get(3)[2] - truth.get(2)[2]))
                                / slope.error());
            }
        }
        assertThat(pulls).hasSize(25).allSatisfy((name, pull) -> {
            assertThat(pull.getStandardDeviation()).as(name).isCloseTo(1, within(0.06));
            assertThat(pull.getMean()).as(name).isCloseTo(0, within(0.08));
        });
        assertThat(new KolmogorovSmirnovTest()
                        .kolmogorovSmirnovTest(
                                new UniformRealDistribution(),
                                probabilities.build().toArray()))
                .isGreaterThan(0.001);
    }

    @Test
    void aTrackNeedsNoEndPlaneAndTakesAllPixelsOfItsClusters() {
        var stack = new Stack(6, 50, 2).each(layer -> layer.hot = 0);
        stack.noise = 0;
        Detector truth = stack.truth();
        var tracker =
                Stack.tracker(truth.with(slot -> truth.sensor(slot).withErrors(new Vector2(0.004, 0.004), 2e-4)), 3);
        int tried = 0;
        for (Rig.Shot shot : single(stack, 600)) {
            List<Rig.Hit> inner =
                    shot.hits().stream().filter(hit -> hit.layer() % 5 != 0).toList();
            if (inner.stream().map(Rig.Hit::layer).distinct().count() == 4) {
                tried++;
                TrackedEvent event = tracker.track(Stack.readout(inner, Stack.SPACE));
                assertThat(event.tracks())
                        .singleElement()
                        .matches(track -> track.size() == inner.size() && track.points() == 4);
                assertThat(event.passages().get(0).crossing(0).hasCluster()).isFalse();
            }
        }
        assertThat(tried).isGreaterThan(50);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 3, 4})
    void ofTwoCloseClustersATrackTakesTheOneThatSuitsAllLayers(int layer) {
        Stack stack = gaussian();
        stack.efficiency = 1;
        // Without tails, the search's χ² is the track's.
        var tracker = Stack.tracker(stack.truth(), 1);
        ToDoubleFunction<List<Rig.Hit>> chi2 = hits ->
                tracker.track(Stack.readout(hits, Stack.SPACE)).tracks().get(0).chi2();
        List<Rig.Shot> shots = single(stack, 300);
        assertThat(shots).hasSizeGreaterThan(50);
        for (Rig.Shot shot : shots) {
            Rig.Hit own = shot.hits().get(layer);
            var other = new ArrayList<>(shot.hits());
            other.set(layer, new Rig.Hit(layer, own.x() + 0.008, own.y(), own.z(), 1, Rig.NOISE));
            var both = new ArrayList<>(other);
            both.add(own);
            assertThat(chi2.applyAsDouble(both))
                    .isCloseTo(Math.min(chi2.applyAsDouble(shot.hits()), chi2.applyAsDouble(other)), within(1e-3));
        }
    }

    @Test
    void aLayerUnderTestNeverPullsTheTrack() {
        Stack stack = gaussian();
        stack.efficiency = 1;
        var tracker = Stack.tracker(
                stack.truth().as(sensor -> sensor.id().number() == 3 ? Sensor.Role.UNDER_TEST : sensor.role()), 3);
        List<Rig.Hit> hits = single(stack, 20).get(0).hits();
        Track with = tracker.track(Stack.readout(hits, Stack.SPACE)).tracks().get(0);
        Track without = tracker.track(Stack.readout(
                        hits.stream().filter(hit -> hit.layer() != 3).toList(), Stack.SPACE))
                .tracks()
                .get(0);
        assertThat(with.size()).isEqualTo(6);
        assertThat(with.chi2()).isEqualTo(without.chi2());
        assertThat(with.geometry().point(0)).isEqualTo(without.geometry().point(0));
    }
}
