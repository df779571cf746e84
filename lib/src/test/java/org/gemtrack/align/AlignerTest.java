package org.gemtrack.align;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.gemtrack.align.fine.FittedPlacement;
import org.gemtrack.align.fine.WeakMode;
import org.gemtrack.detector.Beam;
import org.gemtrack.detector.ChannelMask;
import org.gemtrack.detector.Description;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Electronics;
import org.gemtrack.detector.GivenFace;
import org.gemtrack.detector.GivenLayer;
import org.gemtrack.detector.GivenPlacement;
import org.gemtrack.detector.GivenThickness;
import org.gemtrack.detector.Mounting;
import org.gemtrack.detector.Placement;
import org.gemtrack.detector.Roles;
import org.gemtrack.detector.Sensor;
import org.gemtrack.event.Readout;
import org.gemtrack.geometry.Plane;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.sim.beamline.ParticleGun;
import org.gemtrack.sim.beamline.Rig;
import org.gemtrack.sim.beamline.Stack;
import org.gemtrack.stats.Vector2;
import org.hipparchus.stat.descriptive.StreamingStatistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AlignerTest {
    private static final Description BLANK = Description.blank(Stack.SPACE);

    private static Alignment align(List<Readout> sample) {
        return Aligner.align(sample, BLANK, Anchors.NONE);
    }

    private static Description described(Map<SensorId, GivenLayer> layers, boolean findsHot, Roles roles) {
        return new Description(
                Stack.SPACE, layers, GivenLayer.NONE, List.of(), Beam.UNKNOWN, Map.of(), findsHot, roles);
    }

    private static Placement placement(Alignment alignment, int slot) {
        return alignment.layers().get(slot).sensor().placement();
    }

    /** Gives some layers the hits of the next event. */
    private static List<Readout> outOfStep(List<Rig.Shot> shots, IntUnaryOperator lagOfLayer) {
        return IntStream.range(0, shots.size() - 9)
                .mapToObj(event -> IntStream.range(0, 9)
                        .boxed()
                        .flatMap(lag -> shots.get(event + lag).hits().stream()
                                .filter(hit -> lagOfLayer.applyAsInt(hit.layer()) == lag))
                        .toList())
                .map(hits -> Stack.readout(hits, Stack.SPACE))
                .toList();
    }

    @Test
    void placementsComeBackWithPullsOfWidthOne() {
        var pulls = new StreamingStatistics();
        for (int seed = 0; seed < 16; seed++) {
            // Two layers that are truly in place leave nothing to convention.
            var stack = new Stack(7, 40, seed).each(layer -> layer.hot = 0);
            stack.beam = new ParticleGun(2, new Vector2(3, 2), Vector2.ZERO, 0.004);
            for (int end : new int[] {0, 6}) {
                stack.layers[end].shift = Vector2.ZERO;
                stack.layers[end].turn = 0;
            }
            Alignment alignment = Aligner.align(stack.run(0, 400), BLANK, new Anchors(Stack.ids(0, 6), null));
            assertThat(placement(alignment, 6)).isEqualTo(Placement.NOMINAL);
            assertThat(alignment.weakModes()).isEmpty();
            for (int slot = 1; slot < 6; slot++) {
                FittedPlacement pose = alignment.layers().get(slot).fitted();
                Placement learned = placement(alignment, slot);
                Vector2 pivot = learned.pivot();
                double[] truth = stack.layers[slot].placement().parameters();
                Vector2 shift = stack.truth()
                        .sensor(slot)
                        .plane()
                        .place(pivot.u(), pivot.v())
                        .minus(pivot);
                truth[Placement.SHIFT_U] = shift.u();
                truth[Placement.SHIFT_V] = shift.v();
                for (int k = Placement.SHIFT_U; k <= Placement.TURN; k++) {
                    pulls.addValue(
                            (learned.parameters()[k] - truth[k]) / pose.errors().get(k));
                }
            }
        }
        assertThat(pulls.getStandardDeviation()).isCloseTo(1, within(0.15));
        assertThat(pulls.getMean()).isCloseTo(0, within(0.3));
    }

    @Test
    void hotChannelsAreFoundAndNoOthers() {
        var stack = new Stack(5, 50, 1);
        stack.hotRate = 0.02;
        Detector learned = align(stack.run(0, 2000)).detector();
        for (Sensor real : stack.truth().sensors()) {
            ChannelMask found = learned.sensor(real.id()).mask();
            assertThat(found.hot()).hasSize(5);
            assertThat(real.hot()).allMatch(hot -> found.isNear(hot.u(), hot.v(), 0.01, 0.01));
        }
    }

    @Test
    void theOrderOfHitsChangesNothing() {
        List<Rig.Shot> shots = new Stack(5, 50, 2).fire(400);
        Function<Long, List<Sensor>> shuffled = seed -> align(shots.stream()
                        .map(shot -> {
                            var hits = new ArrayList<>(shot.hits());
                            Collections.shuffle(hits, new Random(seed));
                            return Stack.readout(hits, Stack.SPACE);
                        })
                        .toList())
                .detector()
                .sensors();
        assertThat(shuffled.apply(1L)).usingRecursiveComparison().isEqualTo(shuffled.apply(2L));
    }

    @Test
    void aligningAnAlignedRunMovesNothingBeyondItsErrors() {
        var stack = new Stack(6, 60, 3);
        stack.layers[2].tilt = new Vector2(0, 0.3);
        List<Readout> raw = stack.run(0, 1500);
        Detector first = align(raw).detector();
        Alignment second = align(raw.stream()
                .map(event -> first.place(event, hit -> first.uses(event, hit)))
                .map(hits -> Readout.of(hits))
                .toList());
        for (AlignedLayer layer : second.layers()) {
            FittedPlacement pose = layer.fitted();
            assertThat(layer.sensor().placement().mounting()).isEqualTo(Mounting.NOMINAL);
            for (int k = 0; k < Placement.PARAMETERS; k++) {
                double error =
                        Double.isNaN(pose.errors().get(k)) ? 0 : pose.errors().get(k);
                assertThat(Math.abs(layer.sensor().placement().parameters()[k])).isLessThanOrEqualTo(error);
            }
        }
    }

    @Test
    void aGivenBeamSettlesTheShear() {
        var stack = new Stack(5, 50, 4).each(layer -> layer.shift = new Vector2(0.01 * layer.depth - 1, 0));
        List<Readout> sample = stack.run(0, 1000);
        assertThat(placement(align(sample), 4).shift().u()).isCloseTo(0, within(0.05));
        Alignment aimed = Aligner.align(sample, BLANK, new Anchors(Set.of(), Vector2.ZERO));
        assertThat(placement(aimed, 4).shift().u()).isCloseTo(1, within(0.05));
        assertThat(aimed.weakModes()).doesNotContain(WeakMode.SHEAR);
    }

    @Test
    void aLayerUnderTestIsAlignedButMovesNoOther() {
        var stack = new Stack(6, 60, 5);
        stack.layers[3].mounting = new Mounting(true, 0);
        List<Readout> sample = stack.run(0, 1000);
        Alignment tested = Aligner.align(sample, described(Map.of(), false, Stack.testing(3)), Anchors.NONE);
        Alignment without = Aligner.align(
                sample,
                described(Map.of(), false, Roles.NONE.plus(Stack.ids(3), Set.of(), Set.of(), Map.of())),
                Anchors.NONE);
        assertThat(tested.detector().sensor(3).role()).isEqualTo(Sensor.Role.UNDER_TEST);
        assertThat(stack.misplacement(tested.detector())).isLessThan(0.002);
        for (int slot : without.detector().tracking()) {
            assertThat(placement(tested, slot).parameters())
                    .containsExactly(placement(without, slot).parameters(), within(1e-9));
        }
    }

    @Test
    void whatTheUserSetsIsKept() {
        var stack = new Stack(5, 50, 6);
        var turned = new GivenLayer(
                GivenFace.NONE,
                Plane.IDENTITY,
                new GivenPlacement(null, null, null, 0.05, null, null, null),
                new Vector2(0.004, 0.005),
                new GivenThickness(1e-4, null),
                null,
                Electronics.UNKNOWN);
        Alignment alignment = Aligner.align(
                stack.run(0, 800), described(Map.of(SensorId.of(2), turned), true, Roles.NONE), Anchors.NONE);
        assertThat(placement(alignment, 2).turn()).isEqualTo(0.05);
        assertThat(alignment.detector().sensor(2).resolution()).isEqualTo(new Vector2(0.004, 0.005));
        assertThat(alignment.detector().sensor(2).scattering()).isEqualTo(1e-4);
        assertThat(stack.misplacement(alignment.detector())).isLessThan(0.002);
    }

    @Test
    void fixedLayersThatTheTracksContradictAreRefused() {
        List<Readout> sample = new Stack(5, 50, 7).run(0, 800);
        assertThatThrownBy(() -> Aligner.align(sample, BLANK, new Anchors(Stack.ids(0, 2, 4), null)))
                .isInstanceOf(Unalignable.class)
                .hasMessageContaining("align.fixed");
    }

    @Test
    void oneLayerOutOfStepAndOneEmptyAreNamedAndLeftOut() {
        var stack = new Stack(7, 50, 8);
        Alignment alignment = align(outOfStep(stack.fire(1000), layer -> layer == 2 ? 1 : layer == 4 ? -1 : 0));
        assertThat(alignment.leftOut()).containsOnlyKeys(Stack.ids(2, 4));
        assertThat(alignment.leftOut().get(SensorId.of(2))).contains("out of step");
        assertThat(alignment.leftOut().get(SensorId.of(4))).contains("no hits");
        assertThat(stack.misplacement(alignment.detector())).isLessThan(0.002);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void layersThatAreOutOfStepAreRefused(int together) {
        List<Readout> sample = outOfStep(new Stack(6, 50, 9).fire(1000), layer -> layer / together);
        assertThatThrownBy(() -> align(sample)).isInstanceOf(Unalignable.class).hasMessageContaining("out of step");
    }

    @Test
    void tooFewTracksOrLayersAreRefused() {
        assertThatThrownBy(() -> align(new Stack(5, 50, 10).run(0, 7))).hasMessageContaining("too few tracks");
        assertThatThrownBy(() -> align(new Stack(2, 50, 10).run(0, 500))).hasMessageContaining("three layers");
        assertThatThrownBy(() -> align(new Stack(4, 0, 10).run(0, 500))).hasMessageContaining("depths");
        assertThatThrownBy(() -> align(List.of())).isInstanceOf(Unalignable.class);
    }

    @Test
    void aRefusalSaysWhenEventsWereTooCrowded() {
        var stack = new Stack(6, 30, 1);
        var events = new ArrayList<>(stack.run(1, 7));
        stack.beam = new ParticleGun(300, new Vector2(3, 2), Vector2.ZERO, 1e-3);
        events.addAll(stack.run(1, 3));
        assertThatThrownBy(() -> Aligner.align(events, Description.blank(Stack.SPACE), Anchors.NONE))
                .hasMessageContaining("of those are showers or far more crowded");
    }
}
