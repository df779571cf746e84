package org.gemtrack.align;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Map;
import org.gemtrack.detector.Beam;
import org.gemtrack.detector.Description;
import org.gemtrack.detector.GivenLayer;
import org.gemtrack.detector.GivenScatterer;
import org.gemtrack.detector.GivenThickness;
import org.gemtrack.detector.Roles;
import org.gemtrack.geometry.Material;
import org.gemtrack.geometry.Particle;
import org.gemtrack.sim.beamline.ParticleGun;
import org.gemtrack.sim.beamline.Rig;
import org.gemtrack.sim.beamline.Stack;
import org.gemtrack.sim.beamline.TruePlane;
import org.gemtrack.stats.Vector2;
import org.gemtrack.tracking.Tracker;
import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A cosmic stand of six planes, with room for an object between its two halves. Its muons' momenta span a factor of ten. */
class ScattererSearchTest {
    private static final double DEPTH = 430;

    private static Stack stand(long seed) {
        Stack stack = new Stack(6, 100, seed).misplace(1, 0.002).each(layer -> {
            layer.depth += layer.number < 3 ? 0 : 300;
            layer.pitch = Vector2.ZERO;
            layer.half = new Vector2(300, 300);
            layer.blur = 0.1;
            layer.scattering = 1e-4;
            layer.hot = 0;
        });
        stack.beam = new ParticleGun(0.3, new Vector2(80, 80), Vector2.ZERO, 0.15, 10);
        stack.noise = 0.05;
        return stack;
    }

    private static double kink(Rig.TruePath path) {
        List<Vector3D> at = path.crossings().stream().map(Vector3D::new).toList();
        return Vector3D.angle(at.get(1).subtract(at.get(0)), at.get(6).subtract(at.get(5)));
    }

    @ParameterizedTest
    @ValueSource(doubles = {50, 300})
    void aBlockIsFoundAtItsDepthAndTheMuonsThatItTurnsAreKept(double halfSide) {
        Stack stack = stand(1);
        stack.passive.add(
                TruePlane.nominal(TruePlane.PASSIVE, DEPTH, new Vector2(halfSide, halfSide), Vector2.ZERO, 0, 0.003));
        Alignment alignment = DetectorKindsTest.align(stack.run(1, 12_000));

        assertThat(alignment.unseen()).containsExactly(6);
        assertThat(alignment.detector().scatterers().get(0).depth()).isCloseTo(DEPTH, within(15.0));
        assertThat(alignment.layers())
                .allSatisfy(layer -> assertThat(layer.sensor().resolution().u())
                        .isCloseTo(
                                0.1, within(0.005 + 4 * layer.resolutionError().u())));
        Tracker tracker = Stack.tracker(alignment.detector(), alignment.rules().tails());
        List<Rig.Shot> turned = stack.fire(20_000).stream()
                .filter(shot -> shot.particles().size() == 1
                        && shot.hits().stream()
                                        .filter(hit -> hit.particle() == 0)
                                        .count()
                                == 6)
                .filter(shot -> kink(shot.particles().get(0)) > 0.01
                        && kink(shot.particles().get(0)) < 0.1)
                .toList();
        assertThat(turned)
                .hasSizeGreaterThan(300)
                .filteredOn(shot -> tracker.track(Stack.readout(shot.hits(), Stack.SPACE)).tracks().stream()
                        .noneMatch(track -> track.size() == 6))
                .hasSizeLessThan(turned.size() / 50);
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void anEmptyStandHasNone(long seed) {
        assertThat(DetectorKindsTest.align(stand(seed).run(1, 6000)).unseen()).isEmpty();
    }

    @Test
    void aPassiveLayerWithoutAMaterialIsMeasured() {
        Stack stack = stand(4);
        stack.beam = new ParticleGun(1, new Vector2(20, 20), Vector2.ZERO, 0.001);
        stack.passive.add(TruePlane.nominal(
                TruePlane.PASSIVE,
                DEPTH,
                new Vector2(300, 300),
                Vector2.ZERO,
                0,
                Material.kink(0.1, Particle.MUON, 1)));
        var described = new Description(
                Stack.SPACE,
                Map.of(),
                GivenLayer.NONE,
                List.of(new GivenScatterer(9, DEPTH, 0, GivenThickness.NONE)),
                Beam.UNKNOWN.at(1),
                Map.of(),
                true,
                Roles.NONE);

        Alignment alignment = Aligner.align(stack.run(1, 2000), described, Anchors.NONE);
        assertThat(alignment.unseen()).isEmpty();
        assertThat(alignment
                        .detector()
                        .description()
                        .passive()
                        .get(0)
                        .thickness()
                        .material())
                .isCloseTo(0.1, withinPercentage(10));
    }
}
