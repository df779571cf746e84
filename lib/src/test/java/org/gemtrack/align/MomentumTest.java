package org.gemtrack.align;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.gemtrack.detector.Beam;
import org.gemtrack.detector.Description;
import org.gemtrack.detector.Electronics;
import org.gemtrack.detector.GivenFace;
import org.gemtrack.detector.GivenLayer;
import org.gemtrack.detector.GivenPlacement;
import org.gemtrack.detector.GivenThickness;
import org.gemtrack.detector.Roles;
import org.gemtrack.event.Key;
import org.gemtrack.event.Readout;
import org.gemtrack.geometry.Material;
import org.gemtrack.geometry.Particle;
import org.gemtrack.geometry.Plane;
import org.gemtrack.sim.beamline.ParticleGun;
import org.gemtrack.sim.beamline.Stack;
import org.gemtrack.stats.Vector2;
import org.gemtrack.tracking.Setup;
import org.gemtrack.tracking.Tracker;
import org.gemtrack.tracking.TrackingRules;
import org.hipparchus.stat.descriptive.StreamingStatistics;
import org.junit.jupiter.api.Test;

class MomentumTest {
    private static final double MATERIAL = 0.002;

    private static Stack telescope(double momentum) {
        return new Stack(7, 100, 1).misplace(0.3, 0.005).each(layer -> {
            layer.scattering = Material.kink(MATERIAL, Particle.MUON, momentum);
            layer.hot = 0;
        });
    }

    @Test
    void eachRunOfAScanGetsItsMomentumFromTheGivenMaterial() {
        Stack stack = telescope(1);
        var sample = new ArrayList<Readout>();
        for (int momentum : new int[] {1, 2, 5}) {
            sample.addAll(stack.each(layer -> layer.scattering = Material.kink(MATERIAL, Particle.MUON, momentum))
                    .run(momentum, 500));
        }
        Collections.shuffle(sample, new Random(1));
        var layers = new GivenLayer(
                GivenFace.NONE,
                Plane.IDENTITY,
                GivenPlacement.NONE,
                null,
                new GivenThickness(null, MATERIAL),
                null,
                Electronics.UNKNOWN);

        Alignment alignment = Aligner.align(
                sample,
                new Description(Stack.SPACE, Map.of(), layers, List.of(), Beam.UNKNOWN, Map.of(), true, Roles.NONE),
                Anchors.NONE);
        for (long run : new long[] {1, 2, 5}) {
            assertThat(alignment.conditions().beam(Key.of(run)).ownMomentum())
                    .isCloseTo((double) run, withinPercentage(6));
        }
        assertThat(alignment.detector().sensor(3).resolution().u()).isBetween(0.003, 0.0042);
    }

    @Test
    void slowAndFastParticlesOfOneBeamBothHavePullsOfAboutOne() {
        Stack stack = telescope(6);
        stack.beam = new ParticleGun(2, new Vector2(3, 2), Vector2.ZERO, 1e-3, 16);
        Alignment alignment = DetectorKindsTest.align(stack.run(1, 2000));
        assertThat(alignment.detector().beam().spread()).isCloseTo(Math.log(16) / Math.sqrt(12), within(0.25));

        Setup setup = Stack.setup(
                alignment.detector(),
                TrackingRules.SearchMethod.LAYERS,
                alignment.rules().tails());
        stack.beam = new ParticleGun(2, new Vector2(3, 2), Vector2.ZERO, 1e-3);
        for (double momentum : new double[] {0.5, 4}) {
            var pulls = new StreamingStatistics();
            Tracker.trackAll(
                            setup,
                            stack.each(layer -> layer.scattering = Material.kink(MATERIAL, Particle.MUON, momentum))
                                    .run(1, 500))
                    .forEach(event -> event.forEachCrossing(crossing -> {
                        if (crossing.hasCluster() && crossing.isTested()) {
                            pulls.addValue(crossing.pull(0));
                        }
                    }));
            assertThat(pulls.getStandardDeviation()).as("at %s GeV", momentum).isCloseTo(1, within(0.2));
        }
    }
}
