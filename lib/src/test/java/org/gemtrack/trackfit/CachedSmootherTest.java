package org.gemtrack.trackfit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.gemtrack.detector.Detector;
import org.gemtrack.sim.beamline.ParticleGun;
import org.gemtrack.sim.beamline.Stack;
import org.gemtrack.stats.Vector2;
import org.gemtrack.tracking.TrackedEvent;
import org.gemtrack.tracking.Tracker;
import org.gemtrack.tracking.TrackingRules;

class CachedSmootherTest {
    /** Level planes differ only by how a track's own direction changes its scattering, and a tilted one also by its lever arms. */
    @Property(tries = 40, seed = "1")
    void itGivesWhatTheGeneralSmootherDoes(
            @ForAll @IntRange(min = 4, max = 9) int layers,
            @ForAll boolean tilted,
            @ForAll boolean scatters,
            @ForAll long seed) {
        Stack stack = new Stack(layers, 80, seed).misplace(0.2, 0.3).each(layer -> {
            layer.pitch = Vector2.ZERO;
            layer.blur = layer.number == 2 ? 0.03 : 0.005;
            layer.scattering = scatters ? 2e-4 : 0;
            layer.hot = 0;
        });
        stack.layers[2].tilt = new Vector2(0, tilted ? 0.3 : 0);
        stack.beam = new ParticleGun(1, new Vector2(2, 1), Vector2.ZERO, 1e-3);
        stack.efficiency = 0.9;
        Detector detector = stack.truth();
        var general = new KalmanSmoother(detector);
        double tolerance = tilted ? 0.05 : 1e-3;

        List<TrackedEvent> events =
                Tracker.trackAll(Stack.setup(detector, TrackingRules.SearchMethod.LAYERS, 3), stack.run(1, 40));
        assertThat(TrackedEvent.tracks(events)).isPositive();
        var cached = new CachedSmoother(new KalmanSmoother(detector));
        events.forEach(event -> event.trajectories().forEach(track -> {
            Trajectory fast = cached.fit(
                    event.measurements(), track.clusters(), track.chord().state());
            Trajectory plain = general.fit(
                    event.measurements(), track.clusters(), null, track.chord().state());
            assertThat(fast.chi2()).isCloseTo(plain.chi2(), within(tolerance * (1 + plain.chi2())));
            assertThat(fast.logLikelihood()).isCloseTo(plain.logLikelihood(), within(tolerance * (1 + plain.chi2())));
            assertThat(fast.chord().state().slopeV)
                    .isCloseTo(
                            plain.chord().state().slopeV,
                            within(tolerance * Math.sqrt(plain.chord().slopes().vv())));
            assertThat(fast.incoming().slopes().u())
                    .isCloseTo(
                            plain.incoming().slopes().u(),
                            within(2
                                    * tolerance
                                    * Math.sqrt(
                                            plain.incoming().slopeVariances().u())));
            for (int slot = 0; slot < layers; slot++) {
                Prediction one = fast.predictions()[slot], other = plain.predictions()[slot];
                assertThat(one.x()).isCloseTo(other.x(), within(2 * tolerance * Math.sqrt(other.xx())));
                assertThat(one.yy()).isCloseTo(other.yy(), within(tolerance * other.yy()));
                assertThat(one.chi2()).isCloseTo(other.chi2(), within(tolerance * (1 + plain.chi2())));
            }
        }));
    }
}
