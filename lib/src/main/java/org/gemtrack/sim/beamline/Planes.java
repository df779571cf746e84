package org.gemtrack.sim.beamline;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import org.gemtrack.stats.Vector2;
import org.hipparchus.geometry.euclidean.threed.Vector3D;

/** Builds the stack of a simulated beam test, in mm. Each plane is misplaced by about half a millimetre and 10 mrad. */
final class Planes {
    /** About three particles an event, in a spot that stays within the planes. */
    static final ParticleGun BEAM = new ParticleGun(3, new Vector2(2.5, 1.8), Vector2.ZERO, 5e-4);

    static final double EFFICIENCY = 0.99;

    final List<TruePlane> all = new ArrayList<>();
    private final RandomGenerator random;

    Planes(long seed) {
        random = new SplittableRandom(seed);
    }

    /** Adds thin planes of 20 µm pixels, which take the next numbers. */
    Planes thin(double... depths) {
        Arrays.stream(depths).forEach(depth -> add(depth, new Vector2(0.02, 0.02), 1e-4, 0));
        return this;
    }

    Planes add(double depth, Vector2 pitch, double scattering, double turn) {
        all.add(TruePlane.nominal(all.size(), depth, new Vector2(10, 6), pitch, 1e-4, scattering)
                .shifted(new Vector2(random.nextGaussian(0, 0.4), random.nextGaussian(0, 0.4)), 0)
                .turned(Vector3D.PLUS_K, random.nextGaussian(turn, 0.01)));
        return this;
    }

    /** Returns what fires a stack, with a little noise. */
    static Rig rig(List<TruePlane> planes, Map<Integer, FrontEnd> frontEnds, double inTime) {
        return new Rig(planes, BEAM, EFFICIENCY, 0.007, 0.2, 0.1, frontEnds, inTime);
    }

    /** Returns what fires this stack if every plane has the same front end. */
    Rig analog(double particles, FrontEnd frontEnd) {
        var beam = new ParticleGun(particles, BEAM.spot(), Vector2.ZERO, BEAM.divergence());
        return new Rig(
                all,
                beam,
                EFFICIENCY,
                0,
                0,
                0.05,
                all.stream().collect(Collectors.toMap(TruePlane::layer, plane -> frontEnd)),
                1);
    }
}
