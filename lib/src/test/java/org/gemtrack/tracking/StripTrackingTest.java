package org.gemtrack.tracking;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gemtrack.align.Unalignable;
import org.gemtrack.detector.Detector;
import org.gemtrack.fit.Track;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.sim.beamline.BeamTest;
import org.gemtrack.sim.beamline.FrontEnd;
import org.gemtrack.sim.beamline.ParticleGun;
import org.gemtrack.sim.beamline.Rig;
import org.gemtrack.sim.beamline.Stack;
import org.gemtrack.sim.beamline.StripRun;
import org.gemtrack.sim.beamline.StripTelescope;
import org.gemtrack.stats.Vector2;
import org.junit.jupiter.api.Test;

class StripTrackingTest {
    @Test
    void stereoAnglesAreLearnedAndPairTenParticles() {
        var telescope = new StripTelescope(1, 1.5);
        StripRun run = StripRun.of(StripRun.fire(telescope, 2500));
        Detector learned = run.alignment().detector();
        Vector2 second = learned.sensor(new SensorId(2, 0)).direction(0),
                third = learned.sensor(new SensorId(3, 0)).direction(0);
        assertThat(Math.atan2(third.cross(second), third.dot(second)))
                .isCloseTo(
                        telescope.planes().get(2).turn()
                                - telescope.planes().get(3).turn(),
                        within(0.002));
        assertThat(learned.sensors())
                .hasSize(10)
                .allSatisfy(sensor -> assertThat(sensor.pitch().u()).isCloseTo(0.05, within(1e-6)));
        StripRun.Score usual = run.score(run.shots(), 9),
                crowded =
                        run.score(
                                StripRun.fire(new StripTelescope(1, 10), 600).stream()
                                        .filter(shot -> shot.particles().size() == 10)
                                        .toList(),
                                9);
        assertThat(usual.found()).isGreaterThan(0.995);
        // Those are pairs that ran together in one view.
        assertThat(usual.fakes()).isLessThan(0.015);
        assertThat(crowded.found()).isGreaterThan(0.92);
        assertThat(crowded.fakes()).isLessThan(0.12);
    }

    @Test
    void cosmicMuonsInWideStripsAreTracksAndNoShowers() {
        Stack stack = new Stack(10, 160, 1).misplace(6, 0.003).each(layer -> {
            layer.pitch = new Vector2(30, 30);
            layer.half = new Vector2(480, 480);
            layer.scattering = 0.015;
            layer.hot = 0;
        });
        stack.beam = new ParticleGun(0.15, new Vector2(250, 250), Vector2.ZERO, 0.3);
        stack.cloud = 14;
        stack.efficiency = 0.9;
        stack.noise = 0.15;
        StripRun run = StripRun.of(StripRun.crossed(stack.fire(15_000)).stream()
                .filter(shot -> shot.particles().size() == 1)
                .toList());
        StripRun.Score score = run.score(run.shots(), 14);
        assertThat(run.alignment().leftOut()).isEmpty();
        assertThat(run.alignment().detector().sensors())
                .hasSize(20)
                .allSatisfy(sensor -> assertThat(sensor.resolution().u()).isBetween(3.0, 10.0));
        assertThat(score.found()).isGreaterThan(0.97);
        assertThat(score.fakes()).isLessThan(0.02);
        assertThat(score.showers()).isLessThan(0.01);
    }

    /** Returns the share of the tracks in events of two that are said to be ambiguous, and that of the others which are wrong. */
    private static Vector2 pairing(Map<Integer, FrontEnd> frontEnds) {
        Stack stack = new Stack(4, 100, 1).misplace(0.3, 0).each(layer -> {
            layer.pitch = new Vector2(0.05, 0.05);
            layer.hot = 0;
        });
        var rig = new Rig(
                stack.planes(),
                new ParticleGun(1, new Vector2(2, 1.5), Vector2.ZERO, 1e-3),
                1,
                0.01,
                0,
                0,
                frontEnds,
                1);
        StripRun run = StripRun.of(StripRun.crossed(IntStream.range(0, 3000)
                .mapToObj(index -> rig.fire(BeamTest.random(1, index)))
                .toList()));
        Tracker tracker = run.tracker();
        var open = new IntSummaryStatistics();
        var wrong = new IntSummaryStatistics();
        for (int k = 0; k < run.shots().size(); k++) {
            TrackedEvent event = tracker.track(run.events().get(k));
            for (int t = 0; t < event.tracks().size(); t++) {
                Track track = event.tracks().get(t);
                boolean ambiguous = event.passages().get(t).ambiguous();
                assertThat(ambiguous && event.tracks().size() == 1).isFalse();
                if (event.tracks().size() == 2 && run.shots().get(k).particles().size() == 2) {
                    open.accept(ambiguous ? 1 : 0);
                    if (!ambiguous) {
                        wrong.accept(StripRun.owner(run.shots().get(k), track) < 0 ? 1 : 0);
                    }
                }
            }
        }
        return new Vector2(open.getAverage(), wrong.getAverage());
    }

    @Test
    void crossedStripsAloneCannotPairAndSaySo() {
        assertThat(pairing(Map.of()).u()).isGreaterThan(0.97);
    }

    @Test
    void chargesOnBothSidesPair() {
        var analog = new FrontEnd(0.008, 22_000, 500, false);
        Vector2 pairing = pairing(Map.of(0, analog, 1, analog, 2, analog, 3, analog));
        assertThat(pairing.u()).isLessThan(0.2);
        assertThat(pairing.v()).isLessThan(0.03);
    }

    /** Three stations over 17 m. The last is 30 mm off, and in some share of the events it sees another particle, anywhere. */
    private static List<Rig.Shot> stations(double unrelated) {
        var random = new SplittableRandom(1);
        return Stream.generate(() -> {
                    Vector2 place = new Vector2(random.nextGaussian(0, 2), random.nextGaussian(0, 2)),
                            slopes = new Vector2(random.nextGaussian(0, 1e-4), random.nextGaussian(0, 1e-4));
                    boolean stray = random.nextDouble() < unrelated;
                    return new Rig.Shot(
                                    List.of(),
                                    IntStream.range(0, 3)
                                            .mapToObj(layer -> {
                                                double z = new double[] {0, 12_000, 17_000}[layer],
                                                        error = layer == 2 && stray ? 8 : 0.2,
                                                        shift = layer == 2 ? 30 : 0;
                                                return new Rig.Hit(
                                                        layer,
                                                        random.nextGaussian(place.u() + z * slopes.u() + shift, error),
                                                        random.nextGaussian(place.v() + z * slopes.v(), error),
                                                        z,
                                                        1,
                                                        0);
                                            })
                                            .toList())
                            .asStrips(Set.of(0, 1, 2), Set.of(0, 1, 2));
                })
                .limit(12_000)
                .toList();
    }

    @Test
    void aFarStationOfMostlyUnrelatedHitsIsPlacedWithItsOwnResolution() {
        Detector learned = StripRun.of(stations(0.9)).alignment().detector();
        IntToDoubleFunction shift = layer ->
                learned.sensor(learned.slot(new SensorId(layer, 0))).plane().u0();
        assertThat(shift.applyAsDouble(2) - (17 * shift.applyAsDouble(1) - 5 * shift.applyAsDouble(0)) / 12)
                .isCloseTo(-30, within(0.1));
        assertThat(learned.sensors().stream().map(sensor -> sensor.resolution().u()))
                .allMatch(resolution -> Math.abs(resolution - 0.2) < 0.03);
    }

    @Test
    void stationsThatMixedEventsFitAsWellAreRefused() {
        assertThatThrownBy(() -> StripRun.of(stations(1)))
                .isInstanceOf(Unalignable.class)
                .hasMessageContaining("correlated");
    }
}
