package org.gemtrack.sim;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gemtrack.detector.Axes;
import org.gemtrack.detector.Channel;
import org.gemtrack.detector.ChannelMask;
import org.gemtrack.detector.Description;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Face;
import org.gemtrack.detector.Frame;
import org.gemtrack.detector.Mounting;
import org.gemtrack.detector.Placement;
import org.gemtrack.detector.Response;
import org.gemtrack.detector.Sensor;
import org.gemtrack.event.Pad;
import org.gemtrack.shape.Geometry;
import org.gemtrack.sim.beamline.Beam;
import org.gemtrack.sim.beamline.Rig;
import org.gemtrack.stats.Vector2;

/**
 * A raw run of a pixel telescope, in mm. Six thin planes of 20 µm pixels stand around a thick sensor of 100 × 50 µm
 * pixels, which is layer 3, and is mirrored and tilted. Every plane is misplaced, scatters, and has hot pixels. Hits
 * are pixels, in their sensors' own coordinates.
 */
public final class Telescope implements Scenario {
    private static final long serialVersionUID = 1;

    private static final double[] DEPTHS = {0, 100, 200, 280, 360, 460, 560};
    private static final int THICK = 3, HOT_PIXELS = 12;
    private static final Beam BEAM = new Beam(4, new Vector2(3.5, 2.5), Vector2.ZERO, 8e-4);

    /** A particle in fewer layers counts as noise. */
    private static final int FEWEST_LAYERS = 4;

    private final Rig rig;
    private final List<Placement> placements = new ArrayList<>();

    private Telescope(RandomGenerator random) {
        var sensors = new ArrayList<Sensor>();
        for (int layer = 0; layer < DEPTHS.length; layer++) {
            boolean thick = layer == THICK;
            var corner = thick ? new Vector2(8, 6) : new Vector2(10, 6);
            var face = new Face(
                    DEPTHS[layer],
                    Vector2.ZERO,
                    thick ? new Vector2(0.1, 0.05) : new Vector2(0.02, 0.02),
                    corner.times(-1),
                    corner);
            placements.add(new Placement(
                    Vector2.ZERO,
                    new Mounting(thick, 0),
                    random.nextGaussian(0, 0.01),
                    new Vector2(0, thick ? Math.toRadians(20) : 0),
                    new Vector2(random.nextGaussian(0, 0.8), random.nextGaussian(0, 0.8)),
                    0));
            var hot = ChannelMask.NONE.plusHot(Stream.generate(() -> new Channel(
                            Pad.NO_ID,
                            random.nextDouble(-corner.u(), corner.u()),
                            random.nextDouble(-corner.v(), corner.v())))
                    .limit(HOT_PIXELS)
                    .toList());
            Frame frame = placements.get(layer).frame(face);
            var blur = new Vector2(0.001, 0.001);
            sensors.add(new Sensor(
                    layer, Sensor.Role.TRACKING, face, hot, frame, blur, thick ? 5e-4 : 1.5e-4, Response.PLAIN));
        }
        rig = new Rig(new Detector(Description.blank(Axes.of(0, 0, 1)), sensors), BEAM, 0.98, 0.007, 0.15, 0.3);
    }

    /** Returns a telescope whose misplacements and hot pixels are drawn from the seed. */
    public static Telescope misaligned(long seed) {
        return new Telescope(new SplittableRandom(seed));
    }

    /** Returns each layer's true values as CSV, with the names and units of the table that an alignment writes. */
    public String truth() {
        var text = new StringBuilder("layer,mirrored,shift_x,shift_y,turn,tilt_x,tilt_y,scattering,efficiency\n");
        for (int layer = 0; layer < DEPTHS.length; layer++) {
            Placement at = placements.get(layer);
            text.append(layer + "," + at.mounting().mirrored());
            double scattering = rig.truth().sensor(layer).scattering();
            Vector2 shift = at.shift(), tilt = at.tilt();
            DoubleStream.of(shift.u(), shift.v(), at.turn(), tilt.u(), tilt.v(), scattering, rig.efficiency())
                    .forEach(value -> text.append("," + value));
            text.append("\n");
        }
        return text.toString();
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

    private static Geometry chord(Rig.Particle particle) {
        double[] first = particle.crossings().get(0),
                last = particle.crossings().get(DEPTHS.length - 1);
        double[] span = Pen.step(last, -1, first);
        double length = Math.sqrt(Arrays.stream(span).map(part -> part * part).sum());
        return Geometry.along(Pen.step(first, 0.5, span), Pen.step(new double[3], 1 / length, span), first, last);
    }
}
