package org.gemtrack.sim;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gemtrack.shape.Geometry;
import org.gemtrack.sim.beamline.ParticleGun;
import org.gemtrack.sim.beamline.Rig;
import org.gemtrack.sim.beamline.TruePlane;
import org.gemtrack.stats.Vector2;
import org.hipparchus.geometry.euclidean.threed.Vector3D;

/**
 * A raw run of a pixel telescope, in mm. Six thin planes of 20 µm pixels stand around a thick sensor of 100 × 50 µm
 * pixels, which is layer 3, and is mirrored and tilted. Every plane is misplaced, scatters, and has hot pixels. Hits
 * are pixels, in their sensors' own coordinates.
 */
public final class Telescope implements Scenario {
    private static final long serialVersionUID = 1;

    private static final double[] DEPTHS = {0, 100, 200, 280, 360, 460, 560};
    private static final int THICK = 3, HOT_PIXELS = 12;
    private static final ParticleGun BEAM = new ParticleGun(4, new Vector2(3.5, 2.5), Vector2.ZERO, 8e-4);

    private static final double EFFICIENCY = 0.98;

    /** A particle in fewer layers counts as noise. */
    private static final int FEWEST_LAYERS = 4;

    private final Rig rig;
    private final StringBuilder truth =
            new StringBuilder("layer,mirrored,shift_x,shift_y,turn,tilt_x,tilt_y,scattering,efficiency\n");

    private Telescope(RandomGenerator random) {
        var planes = new ArrayList<TruePlane>();
        for (int layer = 0; layer < DEPTHS.length; layer++) {
            boolean thick = layer == THICK;
            Vector2 half = new Vector2(thick ? 8 : 10, 6),
                    pitch = thick ? new Vector2(0.1, 0.05) : new Vector2(0.02, 0.02);
            double turn = random.nextGaussian(0, 0.01),
                    tilt = thick ? Math.toRadians(20) : 0,
                    scattering = thick ? 5e-4 : 1.5e-4;
            var shift = new Vector2(random.nextGaussian(0, 0.8), random.nextGaussian(0, 0.8));
            TruePlane plane = TruePlane.nominal(layer, DEPTHS[layer], half, pitch, 0.001, scattering)
                    .withHot(Stream.generate(() -> half.map(edge -> random.nextDouble(-edge, edge)))
                            .limit(HOT_PIXELS)
                            .toList());
            planes.add((thick ? plane.mirrored() : plane)
                    .turned(Vector3D.PLUS_K, turn)
                    .turned(Vector3D.PLUS_J, tilt)
                    .shifted(shift, 0));
            truth.append(DoubleStream.of(shift.u(), shift.v(), turn, 0, tilt, scattering, EFFICIENCY)
                    .mapToObj(String::valueOf)
                    .collect(Collectors.joining(",", layer + "," + thick + ",", "\n")));
        }
        rig = new Rig(planes, BEAM, EFFICIENCY, 0.007, 0.15, 0.3);
    }

    /** Returns a telescope whose misplacements and hot pixels are drawn from the seed. */
    public static Telescope misaligned(long seed) {
        return new Telescope(new SplittableRandom(seed));
    }

    /** Returns each layer's true values as CSV, with the names and units of the table that an alignment writes. */
    public String truth() {
        return truth.toString();
    }

    @Override
    public SimulatedEvent simulate(RandomGenerator random) {
        Rig.Shot shot = rig.fire(random);
        var layers = new int[shot.particles().size()];
        shot.hits().stream()
                .filter(hit -> hit.particle() >= 0)
                .forEach(hit -> layers[hit.particle()] |= 1 << hit.layer());
        var sketch = new Sketch(3);
        int[] labels = IntStream.range(0, layers.length)
                .map(k -> Integer.bitCount(layers[k]) < FEWEST_LAYERS
                        ? Sketch.NOISE
                        : sketch.track("line", chord(shot.particles().get(k))))
                .toArray();
        for (Rig.Hit hit : shot.hits()) {
            int label = hit.particle() < 0 ? Sketch.NOISE : labels[hit.particle()];
            sketch.hit(new double[] {hit.x(), hit.y(), hit.z()}, label, hit.layer(), 0);
        }
        return sketch.finish(random, true, false);
    }

    private static Geometry chord(Rig.TruePath particle) {
        double[] first = particle.crossings().get(0),
                last = particle.crossings().get(DEPTHS.length - 1);
        double[] span = Pen.step(last, -1, first);
        double length = Math.sqrt(Arrays.stream(span).map(part -> part * part).sum());
        return Geometry.along(Pen.step(first, 0.5, span), Pen.step(new double[3], 1 / length, span), first, last);
    }
}
