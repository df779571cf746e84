package org.gemtrack.sim;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import org.gemtrack.shape.Geometry;
import org.gemtrack.sim.beamline.FrontEnd;
import org.hipparchus.stat.regression.SimpleRegression;

/**
 * A test beam through seven layers of 32 by 32 silicon pads, in mm and ADC counts. It has pile-up, charge that is split
 * between pads, knock-on electrons, noise hits, a threshold, and a gain for every channel.
 */
public final class PadBeam implements Scenario {
    public static final int LAYERS = 7;
    public static final int CHIPS = 16;
    public static final int CHANNELS = 64;

    private static final long serialVersionUID = 1;
    private static final double[] LAYER_Z = {0, 15, 30, 45, 60, 75, 135};
    private static final int SIDE = 32, HOT_PADS = 4;
    private static final double HOT_RATE = 0.1, WIDE = 85;

    /** The particles of a shower in each layer, on average. */
    private static final double[] SHOWER = {2, 5, 10, 15, 15, 11, 4};

    private static final double PITCH = 5.5, FIRST_CENTRE = 3.8, THICKNESS = 0.32;
    private static final double MEAN_GAIN = 62.3, LANDAU_WIDTH = 0.06, NOISE = 4, THRESHOLD = 30;

    private final double angle;
    private final double[] gains;

    /** Each layer's shifts in x and y, and its turn. */
    private final double[][] moves;

    /** The pads that fire by themselves, as a layer and a place. */
    private final double[][] hot;

    /** Half the side of the square that the beam lights, and the share of events that are showers. */
    private final double spot, showers;

    private PadBeam(double angle, double[] gains, double[][] moves, double[][] hot, double spot, double showers) {
        this.spot = spot;
        this.showers = showers;
        this.moves = moves;
        this.hot = hot;
        this.angle = angle;
        this.gains = gains;
    }

    /** Returns a beam at normal incidence on a detector whose gains, 2% of them zero, are drawn from the seed. */
    public static PadBeam withGains(long seed) {
        var random = new SplittableRandom(seed);
        var gains = new double[LAYERS * CHIPS * CHANNELS];
        for (int layer = 0; layer < LAYERS; layer++) {
            double mean = MEAN_GAIN * random.nextGaussian(1, 0.03);
            for (int pad = 0; pad < CHIPS * CHANNELS; pad++) {
                gains[layer * CHIPS * CHANNELS + pad] =
                        random.nextDouble() < 0.02 ? 0 : mean * random.nextGaussian(1, 0.05);
            }
        }
        return new PadBeam(0, gains, new double[LAYERS][3], new double[0][], WIDE, 0);
    }

    /**
     * Returns the detector as it comes: with a few hot pads, and its layers shifted by about 2 mm and turned by about a
     * degree. The stack as a whole is not moved or sheared, since no track could show that.
     */
    public PadBeam raw(long seed) {
        var random = new SplittableRandom(seed).split();
        var moved = new double[LAYERS][3];
        for (int k = 0; k < 3; k++) {
            var line = new SimpleRegression();
            for (int layer = 0; layer < LAYERS; layer++) {
                moved[layer][k] = random.nextGaussian(0, k < 2 ? 2 : 0.02);
                line.addData(LAYER_Z[layer], moved[layer][k]);
            }
            for (int layer = 0; layer < LAYERS; layer++) {
                moved[layer][k] -= line.predict(LAYER_Z[layer]);
            }
        }
        double[][] pads = new double[HOT_PADS][];
        Arrays.setAll(pads, pad ->
                new double[] {random.nextInt(LAYERS), centre(random.nextInt(SIDE)), centre(random.nextInt(SIDE))});
        return new PadBeam(angle, gains, moved, pads, spot, showers);
    }

    /** Returns a beam as it comes: it lights only a square of so many mm, and a share of its events are showers. */
    public PadBeam real(double side, double showerShare) {
        return new PadBeam(angle, gains, moves, hot, side / 2, showerShare);
    }

    /** Turns the beam towards +x by an angle in radians. */
    public PadBeam angle(double radians) {
        if (!(Math.abs(radians) < Math.PI / 2)) {
            throw new IllegalArgumentException("the beam must be less than 90 degrees from the layers' normal");
        }
        return new PadBeam(radians, gains, moves, hot, spot, showers);
    }

    /** Returns a channel's Landau mode at normal incidence, before smearing; zero if it is dead. */
    public double gain(int layer, int chip, int channel) {
        return gains[(layer * CHIPS + chip) * CHANNELS + channel];
    }

    /** Returns the chip that reads the pad at a place. */
    public static int chip(double x, double y) {
        return pad(x) / 8 * 4 + pad(y) / 8;
    }

    /** Returns the channel, within its chip, of the pad at a place. */
    public static int channel(double x, double y) {
        return pad(x) % 8 * 8 + pad(y) % 8;
    }

    private record Deposit(int layer, double x, double y, int particle, double size) {
        Deposit plus(Deposit other) {
            return new Deposit(layer, x, y, size >= other.size ? particle : other.particle, size + other.size);
        }
    }

    @Override
    public SimulatedEvent simulate(RandomGenerator random) {
        var deposits = new TreeMap<Integer, Deposit>();
        var paths = new ArrayList<Geometry>();
        double pileUp = random.nextDouble();
        double x = random.nextDouble(-spot, spot), y = random.nextDouble(-spot, spot);
        int particles = showers > 0 && random.nextDouble() < showers ? 0 : pileUp < 0.89 ? 1 : pileUp < 0.99 ? 2 : 3;
        if (particles == 0) {
            shower(random, x, y, deposits);
        }
        for (int particle = 0; particle < particles; particle++) {
            double spread = particle == 0 ? 0 : 25;
            double u = spot < WIDE ? random.nextDouble(-spot, spot) : random.nextGaussian(x, spread);
            double v = spot < WIDE ? random.nextDouble(-spot, spot) : random.nextGaussian(y, spread);
            paths.add(cross(random, u, v, particle, deposits));
        }
        while (random.nextDouble() < 0.23) {
            double[] at = random.doubles(2, -89, 89).toArray();
            deposit(deposits, random.nextInt(LAYERS), at[0], at[1], Sketch.NOISE, 0.5 + 0.1 * random.nextExponential());
        }
        for (double[] pad : hot) {
            if (random.nextDouble() < HOT_RATE) {
                deposit(deposits, (int) pad[0], pad[1], pad[2], Sketch.NOISE, 0.7 + 0.1 * random.nextExponential());
            }
        }
        return digitise(random, deposits, paths);
    }

    private Geometry cross(RandomGenerator random, double x, double y, int particle, Map<Integer, Deposit> deposits) {
        double[] slope = {Math.tan(random.nextGaussian(angle, 0.01)), random.nextGaussian(0, 0.01), 1};
        double[] middle = {x, y, 45};
        double path = Math.sqrt(slope[0] * slope[0] + slope[1] * slope[1] + 1);
        for (int layer = 0; layer < LAYERS; layer++) {
            // Unused, but without this draw a seed would give other events than those that the manual quotes.
            random.nextDouble();
            double mips = landau(random, path), share = random.nextDouble();
            double[] entry = Pen.step(middle, LAYER_Z[layer] - middle[2] - THICKNESS / 2, slope);
            double[] in = onLayer(layer, entry), out = onLayer(layer, Pen.step(entry, THICKNESS, slope));
            deposit(deposits, layer, in[0], in[1], particle, mips * share);
            deposit(deposits, layer, out[0], out[1], particle, mips * (1 - share));
            if (random.nextDouble() < 0.02) {
                double[] off = random.doubles(2, -2.5 * PITCH, 2.5 * PITCH).toArray();
                deposit(deposits, layer, in[0] + off[0], in[1] + off[1], Sketch.NOISE, 1.3 * landau(random, 1));
            }
        }
        return Geometry.along(
                middle,
                Pen.step(new double[3], 1 / path, slope),
                Pen.step(middle, -middle[2], slope),
                Pen.step(middle, LAYER_Z[LAYERS - 1] - middle[2], slope));
    }

    private void shower(RandomGenerator random, double x, double y, Map<Integer, Deposit> deposits) {
        for (int layer = 0; layer < LAYERS; layer++) {
            double axis = x + Math.tan(angle) * (LAYER_Z[layer] - 45), spread = 3 + 1.2 * layer;
            for (double count = random.nextExponential(); count < SHOWER[layer]; count += random.nextExponential()) {
                double[] at = onLayer(
                        layer, new double[] {random.nextGaussian(axis, spread), random.nextGaussian(y, spread)});
                deposit(deposits, layer, at[0], at[1], Sketch.NOISE, landau(random, random.nextDouble(1, 2)));
            }
        }
    }

    private double[] onLayer(int layer, double[] point) {
        double x = point[0] - moves[layer][0], y = point[1] - moves[layer][1];
        double cos = Math.cos(moves[layer][2]), sin = Math.sin(moves[layer][2]);
        return new double[] {cos * x + sin * y, cos * y - sin * x};
    }

    /** Draws a loss in MIPs over so many thicknesses. */
    private static double landau(RandomGenerator random, double path) {
        return Math.min(100, path * (1 + LANDAU_WIDTH * (Math.log(path) + FrontEnd.landau(random))));
    }

    private static void deposit(Map<Integer, Deposit> deposits, int layer, double x, double y, int label, double mips) {
        if (pad(x) >= 0 && pad(y) >= 0) {
            int cell = (layer * CHIPS + chip(x, y)) * CHANNELS + channel(x, y);
            deposits.merge(cell, new Deposit(layer, centre(pad(x)), centre(pad(y)), label, mips), Deposit::plus);
        }
    }

    /** A particle that leaves fewer than four hits counts as noise. */
    private SimulatedEvent digitise(RandomGenerator random, Map<Integer, Deposit> deposits, List<Geometry> paths) {
        deposits.replaceAll((cell, d) ->
                new Deposit(d.layer, d.x, d.y, d.particle, d.size * gains[cell] + random.nextGaussian(0, NOISE)));
        deposits.values().removeIf(signal -> signal.size < THRESHOLD);
        var sketch = new Sketch(3);
        var labels = new int[paths.size()];
        deposits.values().stream().filter(d -> d.particle >= 0).forEach(d -> labels[d.particle]++);
        for (int particle = 0; particle < labels.length; particle++) {
            labels[particle] = labels[particle] >= 4 ? sketch.track("line", paths.get(particle)) : Sketch.NOISE;
        }
        for (Deposit d : deposits.values()) {
            int label = d.particle < 0 ? Sketch.NOISE : labels[d.particle];
            sketch.hit(new double[] {d.x, d.y, LAYER_Z[d.layer]}, label, d.layer, d.size);
        }
        return sketch.finish(random, true, true);
    }

    /** Returns a pad's index along one axis, or -1 in the central gap and outside. */
    private static int pad(double position) {
        int fromCentre = (int) Math.floor((Math.abs(position) - FIRST_CENTRE) / PITCH + 0.5);
        if (fromCentre < 0 || fromCentre >= SIDE / 2) {
            return -1;
        }
        return position < 0 ? SIDE / 2 - 1 - fromCentre : SIDE / 2 + fromCentre;
    }

    private static double centre(int pad) {
        return pad < SIDE / 2 ? -centre(SIDE - 1 - pad) : FIRST_CENTRE + PITCH * (pad - SIDE / 2.0);
    }
}
