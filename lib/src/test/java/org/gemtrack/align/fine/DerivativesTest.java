package org.gemtrack.align.fine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import org.gemtrack.detector.Beam;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Scatterer;
import org.gemtrack.detector.Sensor;
import org.gemtrack.geometry.Plane;
import org.gemtrack.measurement.Measurements;
import org.gemtrack.sim.beamline.ParticleGun;
import org.gemtrack.sim.beamline.Stack;
import org.gemtrack.stats.NormalEquations;
import org.gemtrack.stats.Vector2;
import org.gemtrack.trackfit.KalmanSmoother;
import org.gemtrack.trackfit.TrackDerivatives;
import org.gemtrack.trackfit.Trajectory;
import org.gemtrack.tracking.TrackedEvent;
import org.gemtrack.tracking.Tracker;
import org.gemtrack.tracking.TrackingRules;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The alignment's sums against small steps in the smoother, for a steep track through tilted layers and a passive one. */
class DerivativesTest {
    private static final int SLOT = 2;

    private final Detector detector;
    private final TrackedEvent event;
    private final Trajectory track;

    DerivativesTest() {
        Stack stack = new Stack(6, 10, 1).misplace(0.5, 0.2).each(layer -> {
            layer.pitch = Vector2.ZERO;
            layer.half = new Vector2(100, 100);
            layer.blur = 0.005;
            layer.scattering = 5e-4;
            layer.hot = 0;
        });
        stack.layers[SLOT].tilt = new Vector2(0.2, -0.3);
        stack.beam = new ParticleGun(1, new Vector2(3, 3), new Vector2(0.5, -0.3), 0.01);
        stack.efficiency = 1;
        detector = stack.truth().withScatterers(List.of(new Scatterer(9, 35, 4, 1e-3)));
        event = Tracker.trackAll(Stack.setup(detector, TrackingRules.SearchMethod.LAYERS, 3), stack.run(1, 20)).stream()
                .filter(each -> each.tracks().size() == 1)
                .findFirst()
                .orElseThrow();
        track = event.trajectories().findFirst().orElseThrow();
    }

    private <T extends Iteration.Sums<T>> T filled(T sums) {
        var derivatives = new TrackDerivatives(detector);
        derivatives.load(event.measurements(), track, track.chord().state(), 1);
        sums.add(derivatives, new WeightedTrack(event.measurements(), track, 1, 1, 1, Beam.UNKNOWN));
        return sums;
    }

    private KalmanSmoother loaded(Sensor changed) {
        Detector other = detector.with(SLOT, changed);
        var smoother = new KalmanSmoother(other);
        smoother.track.load(
                new Measurements(event.clusters(), other),
                track.clusters(),
                null,
                track.chord().state());
        return smoother;
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7, 8})
    void chi2FollowsEachOfAPlanesNumbersAsTheEquationsSay(int number) {
        Sensor sensor = detector.sensor(SLOT);
        DoubleUnaryOperator chi2 = step -> {
            double[] n = sensor.plane().about(Vector2.ZERO);
            n[number] += step;
            return loaded(sensor.at(
                            sensor.placement(), new Plane(n[0], n[1], n[2], n[3], n[4], n[5], n[6], n[7], n[8])))
                    .chi2(1);
        };
        NormalEquations sums = filled(new PlaneEquations(detector)).sums.mirrored();
        int k = PlaneEquations.NUMBERS * SLOT + number;
        double step = 1 / Math.sqrt(sums.curvature()[k][k]),
                after = chi2.applyAsDouble(step),
                before = chi2.applyAsDouble(-step);

        assertThat((after - before) / 4).isCloseTo(sums.gradient()[k] * step, within(0.02));
        assertThat((after + before) / 2 - chi2.applyAsDouble(0)).isCloseTo(1, within(0.02));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, VarianceEquations.SCATTERING})
    void theLikelihoodFollowsEachVarianceAsTheEquationsSay(int which) {
        Sensor sensor = detector.sensor(SLOT);
        double[] variances = detector.sensors().stream()
                .flatMapToDouble(each ->
                        DoubleStream.of(each.resolution().u(), each.resolution().v(), each.scattering()))
                .map(width -> width * width)
                .toArray();
        DoubleUnaryOperator logLikelihood = factor -> {
            IntToDoubleFunction width =
                    k -> Math.sqrt(variances[VarianceEquations.EACH * SLOT + k] * (k == which ? factor : 1));
            Vector2 resolution = Vector2.of(width);
            // The smoother leaves out the factor that the weights give.
            return loaded(sensor.withErrors(resolution, width.applyAsDouble(2))).logLikelihood(1)
                    - Math.log(resolution.u() * resolution.v());
        };
        int k = VarianceEquations.EACH * SLOT + which;

        assertThat(-filled(new VarianceEquations(detector, 1))
                                .result()
                                .about(variances)
                                .gradient()[k]
                        * variances[k])
                .isCloseTo(
                        (logLikelihood.applyAsDouble(1.001) - logLikelihood.applyAsDouble(0.999)) / 0.002,
                        within(1e-4));
    }
}
