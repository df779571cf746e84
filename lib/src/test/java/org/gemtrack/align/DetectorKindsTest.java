package org.gemtrack.align;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.gemtrack.align.fine.WeakMode;
import org.gemtrack.detector.Description;
import org.gemtrack.detector.Mounting;
import org.gemtrack.detector.Placement;
import org.gemtrack.detector.Sensor;
import org.gemtrack.event.Readout;
import org.gemtrack.geometry.Axes;
import org.gemtrack.hits.Hits;
import org.gemtrack.shape.Geometry;
import org.gemtrack.sim.PadBeam;
import org.gemtrack.sim.SimulatedEvent;
import org.gemtrack.sim.beamline.ParticleGun;
import org.gemtrack.sim.beamline.Stack;
import org.gemtrack.stats.Vector2;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Every kind of detector is learned from its raw events alone. */
class DetectorKindsTest {
    private static final double DEGREE = Math.PI / 180;

    static Alignment align(List<Readout> sample) {
        return Aligner.align(sample, Description.blank(Stack.SPACE), Anchors.NONE);
    }

    /** Asserts the mountings and pitches, and that no layer is further from the truth than some distance. */
    private static Alignment assertLearned(Stack stack, List<Readout> sample, double distance) {
        Alignment alignment = align(sample);

        assertThat(alignment.leftOut()).isEmpty();
        for (int k = 0; k < stack.layers.length; k++) {
            AlignedLayer layer = alignment.layers().get(k);
            assertThat(layer.fitted().placement().mounting()).isEqualTo(stack.layers[k].mounting);
            assertThat(layer.fitted().strained()).isFalse();
            assertThat(layer.sensor().pitch()).isEqualTo(stack.layers[k].pitch);
        }
        assertThat(stack.misplacement(alignment.detector())).isLessThan(distance);
        return alignment;
    }

    private static Vector2 tilt(Alignment alignment, int slot) {
        return alignment.layers().get(slot).fitted().placement().tilt();
    }

    @Test
    void threeLayersAreEnough() {
        var stack = new Stack(3, 50, 1);
        assertThat(assertLearned(stack, stack.run(0, 1500), 0.001).rules().fewestLayers())
                .isEqualTo(3);
    }

    @Test
    void fiftyLayersOfCoarsePads() {
        Stack stack = Stack.pads(50, 2).each(layer -> layer.depth /= 3);
        assertThat(assertLearned(stack, stack.run(0, 800), 0.6).detector().scatters())
                .isFalse();
    }

    @Test
    void everyMountingIsFoundEvenInTheFirstLayer() {
        var stack = new Stack(11, 40, 3).each(layer -> layer.half = new Vector2(8, 8));
        List<Mounting> odd = Mounting.all(Stack.SPACE).subList(1, 8);
        IntStream.range(0, odd.size()).forEach(k -> stack.layers[k + k / 2].mounting = odd.get(k));
        assertLearned(stack, stack.run(0, 1000), 0.002);
    }

    @Test
    void fourPlanesOfOblongPixelsWithOneMirroredAndOneAtARightAngle() {
        var stack = new Stack(4, 100, 4).each(layer -> {
            layer.pitch = new Vector2(0.25, 0.05);
            layer.half = new Vector2(10, 8.4);
            layer.scattering = 5e-4;
        });
        stack.layers[1].mounting = new Mounting(true, 0);
        stack.layers[2].mounting = new Mounting(false, 1);
        assertLearned(stack, stack.run(0, 3000), 0.006);
    }

    @Test
    void layersMayBeShiftedByAThirdOfTheSensor() {
        var stack = new Stack(6, 60, 5);
        stack.beam = new ParticleGun(4, new Vector2(8, 5), Vector2.ZERO, 1e-3);
        stack.each(layer -> layer.shift = new Vector2(3.3, 2).times(layer.number % 2 == 0 ? 1 : -1));
        assertLearned(stack, stack.run(0, 2500), 0.002);
    }

    @Test
    void aCoarseSensorAmongFineOnesGetsItsOwnErrorsAndItsTilt() {
        var stack = new Stack(7, 80, 6);
        stack.layers[3].pitch = new Vector2(0.2, 0.1);
        stack.layers[3].scattering = 6e-4;
        stack.layers[3].tilt = new Vector2(45 * DEGREE, 0);
        Alignment alignment = assertLearned(stack, stack.run(0, 3000), 0.004);
        Sensor coarse = alignment.detector().sensor(3),
                fine = alignment.detector().sensor(1);
        assertThat(tilt(alignment, 3).u()).isCloseTo(45 * DEGREE, within(0.5 * DEGREE));
        assertThat(coarse.resolution().u()).isCloseTo(0.2 / Math.sqrt(12), withinPercentage(8));
        assertThat(coarse.scattering()).isCloseTo(6e-4, withinPercentage(8));
        assertThat(fine.scattering()).isCloseTo(2e-4, withinPercentage(8));
        assertThat(fine.resolution().u()).isBetween(0.002, 0.005);
    }

    @Test
    void aBeamWithoutDivergenceLeavesATiltsSignOpenAndSaysSo() {
        var stack = new Stack(5, 50, 7).misplace(0, 0.01).each(layer -> layer.scattering = 0);
        stack.beam = new ParticleGun(2, new Vector2(3, 2), Vector2.ZERO, 0);
        stack.layers[2].tilt = new Vector2(0, -20 * DEGREE);
        Alignment alignment = assertLearned(stack, stack.run(0, 1500), 0.001);
        assertThat(Math.abs(tilt(alignment, 2).v())).isCloseTo(20 * DEGREE, within(0.2 * DEGREE));
        assertThat(alignment.layers().get(2).fitted().rivalTilt().v())
                .isCloseTo(-tilt(alignment, 2).v(), within(0.2 * DEGREE));
        assertThat(tilt(alignment, 1)).isEqualTo(Vector2.ZERO);
    }

    @Test
    void aLayerMayBeTurnedOnPurpose() {
        var stack = new Stack(5, 50, 8);
        stack.layers[3].turn = 25 * DEGREE;
        Alignment alignment = assertLearned(stack, stack.run(0, 1500), 0.001);
        assertThat(alignment.layers().get(3).fitted().placement().turn()).isCloseTo(25 * DEGREE, within(1.5 * DEGREE));
    }

    /** Pads whose grids beat against each other have errors that are far from independent. */
    @ParameterizedTest
    @CsvSource({"0, 9", "0, 11", "1.2, 9", "1.2, 10"})
    void padsInAParallelBeamAreWhereTheirErrorsSay(double slope, long seed) {
        Stack stack = Stack.pads(7, seed);
        stack.beam = stack.beam.towards(new Vector2(slope, -slope / 4));
        Alignment alignment = assertLearned(stack, stack.run(0, 6000), 0.15);

        double radius = stack.beam.spot().length();
        double quoted = alignment.layers().stream()
                .map(layer -> layer.fitted().errors())
                .mapToDouble(errors -> Math.hypot(
                        Math.hypot(errors[Placement.SHIFT_U], errors[Placement.SHIFT_V]),
                        radius * errors[Placement.TURN]))
                .max()
                .orElseThrow();
        assertThat(stack.misplacement(alignment.detector()))
                .as("the worst of seven layers")
                .isLessThan(2.5 * quoted);
        assertThat(alignment.weakModes()).contains(WeakMode.SHEAR, WeakMode.TWIST);
    }

    @Test
    void runsAtDifferentAnglesShowATiltWithItsSign() {
        var stack = new Stack(6, 4, 10);
        stack.layers[4].tilt = new Vector2(0, -12 * DEGREE);
        var sample = new ArrayList<Readout>();
        for (int run = 0; run < 3; run++) {
            stack.beam = stack.beam.towards(new Vector2(0.25 * (run - 1), 0.05 * run));
            sample.addAll(stack.run(run, 600));
        }
        Collections.shuffle(sample, new Random(1));
        Alignment alignment = assertLearned(stack, sample, 0.003);
        assertThat(tilt(alignment, 4).v() - tilt(alignment, 3).v()).isCloseTo(-12 * DEGREE, within(0.1 * DEGREE));
    }

    @Test
    void cosmicRaysInShortRunsWithAnyLayerNumbers() {
        int[] numbers = {700, 0, 20, 1, -4, 21, 100};
        var stack = new Stack(7, 20, 11).each(layer -> {
            layer.number = numbers[layer.number];
            layer.half = new Vector2(15, 7);
            layer.scattering = 3e-4;
            layer.hot = 1;
        });
        stack.layers[2].rise = 0.7;
        stack.layers[5].tilt = new Vector2(0.02, -0.03);
        stack.beam = new ParticleGun(0.3, new Vector2(12, 7), Vector2.ZERO, 0.2);
        stack.noise = 0.1;
        stack.hotRate = 0.01;
        List<Readout> sample = IntStream.range(0, 400)
                .mapToObj(run -> stack.run(run, 30))
                .flatMap(List::stream)
                .toList();
        Alignment alignment = assertLearned(stack, sample, 0.004);
        assertThat(alignment.weakModes()).doesNotContain(WeakMode.TWIST);
        assertThat(tilt(alignment, 5).v() - tilt(alignment, 4).v()).isCloseTo(-0.03, within(0.003));
    }

    @Test
    void fortyParticlesInAnEvent() {
        var stack = new Stack(6, 100, 12);
        stack.beam = new ParticleGun(40, new Vector2(4, 3), Vector2.ZERO, 5e-4);
        stack.noise = 5;
        assertLearned(stack, stack.run(0, 150), 0.001);
    }

    @Test
    void aHundredTracks() {
        var stack = new Stack(5, 60, 13);
        stack.beam = new ParticleGun(1, new Vector2(3, 2), Vector2.ZERO, 1e-3);
        assertLearned(stack, stack.run(0, 100), 0.008);
    }

    @Test
    void aSensorMuchSmallerThanTheBeam() {
        var stack = new Stack(7, 60, 14);
        stack.layers[3].half = new Vector2(0.6, 0.6);
        stack.layers[3].mounting = new Mounting(true, 1);
        assertLearned(stack, stack.run(0, 3000), 0.004);
    }

    @Test
    void aBeamNoWiderThanAPadIsNotHot() {
        Stack stack = Stack.pads(7, 15).misplace(1, 0).each(layer -> layer.hot = 0);
        stack.beam = new ParticleGun(1, new Vector2(3, 3), Vector2.ZERO, 0.02);
        Alignment alignment = assertLearned(stack, stack.run(0, 6000), 0.3);
        assertThat(alignment.detector().sensors())
                .allMatch(sensor -> sensor.hot().isEmpty());
    }

    @Test
    void aViewOfStrips() {
        var stack = new Stack(6, 40, 16).misplace(1, 0).each(layer -> {
            layer.pitch = new Vector2(0.08, 40);
            layer.half = new Vector2(20, 20);
            layer.hot = 2;
        });
        stack.beam = new ParticleGun(1.5, new Vector2(5, 1), new Vector2(0.1, 0), 0.003);
        stack.cloud = 0.02;
        stack.layers[1].mounting = new Mounting(true, 0);
        stack.layers[4].tilt = new Vector2(0, 30 * DEGREE);
        List<Readout> sample = stack.fire(4000).stream()
                .map(shot -> Stack.readout(shot.hits(), Stack.VIEW))
                .toList();
        Alignment alignment = Aligner.align(sample, Description.blank(Stack.VIEW), Anchors.NONE);
        assertThat(alignment.layers().get(1).fitted().placement().mounting().mirrored())
                .isTrue();
        assertThat(alignment.detector().sensor(0).pitch().u()).isEqualTo(0.08);
        assertThat(alignment.detector().sensors())
                .allMatch(sensor -> sensor.hot().size() == 2);
        assertThat(alignment.detector().sensor(4).frame().ux()).isNotCloseTo(1, within(0.02));
        assertThat(alignment.detector().sensor(2).resolution().u()).isBetween(0.01, 0.025);
        assertThat(alignment.detector().sensor(2).scattering()).isCloseTo(2e-4, withinPercentage(20));
    }

    @Test
    void padsInANarrowParallelBeamAreNeitherTiltedNorSheared() {
        PadBeam beam = PadBeam.withGains(1).raw(1).real(44, 0.1);
        List<Readout> sample = IntStream.range(0, 25_000)
                .mapToObj(index -> Readout.of(beam.event(1, index).hits()))
                .toList();

        Alignment learned =
                Aligner.align(sample, Description.blank(Axes.of(new double[] {0, 0, 1})), new Anchors(Set.of(), null));

        assertThat(learned.layers())
                .allSatisfy(layer ->
                        assertThat(layer.fitted().placement().tilt().length()).isLessThan(0.03));
        var misses = new HashMap<List<Integer>, DoubleSummaryStatistics>();
        for (int index = 0; index < sample.size(); index++) {
            SimulatedEvent event = beam.event(1, index);
            int[] labels = event.labels();
            for (int hit = 0; hit < labels.length; hit++) {
                if (labels[hit] >= 0) {
                    Hits hits = event.hits();
                    Geometry truth = event.tracks().get(labels[hit]).geometry();
                    Vector2 placed =
                            learned.detector().sensor(hits.layer(hit)).frame().place(hits.at(0, hit), hits.at(1, hit));
                    for (int axis = 0; axis < 2; axis++) {
                        double real = truth.point(axis)
                                + truth.direction(axis) / truth.direction(2) * (hits.at(2, hit) - truth.point(2));
                        misses.computeIfAbsent(List.of(hits.layer(hit), axis), key -> new DoubleSummaryStatistics())
                                .accept(placed.at(axis) - real);
                    }
                }
            }
        }

        assertThat(misses.values())
                .as("each layer's mean distance from the true tracks, in x and y")
                .hasSize(14)
                .allSatisfy(miss -> assertThat(miss.getAverage()).isCloseTo(0, within(0.15)));
        assertThat(learned.layers().stream()
                        .mapToInt(layer -> layer.sensor().hot().size())
                        .sum())
                .isEqualTo(4);
    }
}
