package org.gemtrack.sim.beamline;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.gemtrack.stats.Vector2;
import org.hipparchus.distribution.discrete.PoissonDistribution;
import org.hipparchus.geometry.euclidean.threed.Vector3D;

/**
 * Simulates the raw events of any layered detector in three dimensions, with z through the layers.
 *
 * @param planes in order of depth
 * @param cloud a pixel fires if it is within up to this distance of a crossing
 * @param hotRate the share of events in which a hot channel fires
 * @param noise the mean number of other false hits, in a layer and an event
 * @param frontEnds by layer, for those that measure charge. The others are binary
 * @param inTime the share of the particles that a fast layer can see
 */
public record Rig(
        List<TruePlane> planes,
        ParticleGun beam,
        double efficiency,
        double cloud,
        double hotRate,
        double noise,
        Map<Integer, FrontEnd> frontEnds,
        double inTime)
        implements Serializable {
    public static final int NOISE = -1;

    /** A hit in its sensor's own coordinates, and the index of the particle that made it. */
    public record Hit(int layer, double x, double y, double z, double charge, int particle) {
        Hit at(double otherX, double otherY) {
            return new Hit(layer, otherX, otherY, z, charge, particle);
        }
    }

    /** A particle's true crossing of each layer, in the aligned frame. */
    public record TruePath(List<double[]> crossings) {}

    /** What happened in an event, and what was seen of it. */
    public record Shot(List<TruePath> particles, List<Hit> hits) {
        /** Returns it as seen by layers that have x strips, y strips or both, and so sum their columns or rows. A strip has NaN for what it lacks. */
        public Shot asStrips(Set<Integer> xLayers, Set<Integer> yLayers) {
            var read = new LinkedHashMap<List<Double>, Hit>();
            for (Hit hit : hits) {
                boolean x = xLayers.contains(hit.layer), y = yLayers.contains(hit.layer);
                Stream.of(
                                x ? hit.at(hit.x, Double.NaN) : null,
                                y ? hit.at(Double.NaN, hit.y) : null,
                                x || y ? null : hit)
                        .filter(Objects::nonNull)
                        .forEach(part -> read.merge(
                                List.of((double) part.layer, part.x, part.y),
                                part,
                                (one, other) -> new Hit(
                                        one.layer, one.x, one.y, one.z, one.charge + other.charge, one.particle)));
            }
            return new Shot(particles, List.copyOf(read.values()));
        }
    }

    /** Makes a detector whose layers are all binary and slow. */
    public Rig(
            List<TruePlane> planes, ParticleGun beam, double efficiency, double cloud, double hotRate, double noise) {
        this(planes, beam, efficiency, cloud, hotRate, noise, Map.of(), 1);
    }

    public Shot fire(RandomGenerator random) {
        var hits = new LinkedHashMap<List<Double>, Hit>();
        Consumer<Hit> record = hit -> hits.putIfAbsent(List.of((double) hit.layer, hit.x, hit.y), hit);
        var particles = new ArrayList<TruePath>();
        for (int count = poisson(random, beam.particles()); particles.size() < count; ) {
            particles.add(cross(random, particles.size(), record));
        }
        for (TruePlane plane : planes) {
            for (Vector2 hot : plane.hot()) {
                if (random.nextDouble() < hotRate) {
                    light(plane, hot.u(), hot.v(), 0, NOISE, record);
                }
            }
            for (int count = plane.layer() == TruePlane.PASSIVE ? 0 : poisson(random, noise); count > 0; count--) {
                Vector2 place = plane.half().map(half -> random.nextDouble(-half, half));
                light(plane, place.u(), place.v(), 0, NOISE, record);
            }
        }
        return new Shot(particles, List.copyOf(hits.values()));
    }

    private TruePath cross(RandomGenerator random, int particle, Consumer<Hit> record) {
        double middle = (planes.get(0).depth() + planes.get(planes.size() - 1).depth()) / 2;
        var point = new Vector3D(
                random.nextGaussian(0, beam.spot().u()),
                random.nextGaussian(0, beam.spot().v()),
                middle);
        Vector3D direction = new Vector3D(
                        random.nextGaussian(beam.slopes().u(), beam.divergence()),
                        random.nextGaussian(beam.slopes().v(), beam.divergence()),
                        1)
                .normalize();
        var crossings = new ArrayList<double[]>();
        boolean late = inTime < 1 && random.nextDouble() > inTime;
        double softness = beam.slowest() > 1 ? Math.pow(beam.slowest(), random.nextDouble()) : 1;
        for (TruePlane plane : planes) {
            Vector3D normal = plane.alongX().crossProduct(plane.alongY());
            point = point.add(
                    plane.middle().subtract(point).dotProduct(normal) / direction.dotProduct(normal), direction);
            crossings.add(point.toArray());
            double x = point.subtract(plane.middle()).dotProduct(plane.alongX()),
                    y = point.subtract(plane.middle()).dotProduct(plane.alongY());
            boolean passive = plane.layer() == TruePlane.PASSIVE;
            if (!passive && random.nextDouble() < efficiency) {
                double seenX = random.nextGaussian(x, plane.blur()), seenY = random.nextGaussian(y, plane.blur());
                FrontEnd analog = frontEnds.get(plane.layer());
                if (analog == null) {
                    light(plane, seenX, seenY, cloud * Math.sqrt(random.nextDouble()), particle, record);
                } else if (!(analog.fast() && late)) {
                    collect(plane, analog, seenX, seenY, analog.charge(random), particle, record);
                }
            }
            // The width of a kink grows as the root of the path.
            double width = passive && !plane.contains(x, y)
                    ? 0
                    : softness * plane.scattering() / Math.sqrt(Math.abs(direction.dotProduct(normal)));
            Vector3D first = Vector3D.PLUS_J.crossProduct(direction).normalize(),
                    second = direction.crossProduct(first);
            direction = new Vector3D(
                            1, direction, width * random.nextGaussian(), first, width * random.nextGaussian(), second)
                    .normalize();
        }
        return new TruePath(crossings);
    }

    private void light(TruePlane plane, double x, double y, double radius, int particle, Consumer<Hit> record) {
        FrontEnd analog = frontEnds.get(plane.layer());
        for (Vector2 pixel : around(plane, x, y)) {
            double gapU = Math.max(0, Math.abs(pixel.u() - x) - plane.pitch().u() / 2);
            double gapV = Math.max(0, Math.abs(pixel.v() - y) - plane.pitch().v() / 2);
            if (gapU * gapU + gapV * gapV <= radius * radius) {
                record.accept(new Hit(
                        plane.layer(),
                        pixel.u(),
                        pixel.v(),
                        plane.depth(),
                        analog == null ? 1 : analog.threshold(),
                        particle));
            }
        }
    }

    /** Fires the pixels whose share of a charge is above the threshold. */
    static void collect(
            TruePlane plane, FrontEnd analog, double x, double y, double charge, int particle, Consumer<Hit> record) {
        for (Vector2 pixel : around(plane, x, y)) {
            double collected = charge
                    * analog.share(pixel.u() - x, plane.pitch().u())
                    * analog.share(pixel.v() - y, plane.pitch().v());
            if (collected >= analog.threshold()) {
                record.accept(new Hit(plane.layer(), pixel.u(), pixel.v(), plane.depth(), collected, particle));
            }
        }
    }

    /** Returns the middles of the pixel at a place and of its neighbours, as far as they are on the plane. */
    private static List<Vector2> around(TruePlane plane, double x, double y) {
        var pixels = new ArrayList<Vector2>();
        int reach = plane.pitch().u() > 0 ? 1 : 0;
        for (int column = -reach; column <= reach; column++) {
            for (int row = -reach; row <= reach; row++) {
                double u = middle(x, -plane.half().u(), plane.pitch().u(), column),
                        v = middle(y, -plane.half().v(), plane.pitch().v(), row);
                if (plane.contains(u, v)) {
                    pixels.add(new Vector2(u, v));
                }
            }
        }
        return pixels;
    }

    /** Returns the middle of the pixel that is so many steps from the one at a place. */
    private static double middle(double place, double edge, double pitch, int steps) {
        return pitch == 0 ? place : edge + pitch * (Math.floor((place - edge) / pitch) + steps + 0.5);
    }

    private static int poisson(RandomGenerator random, double mean) {
        return mean > 0 ? new PoissonDistribution(mean).inverseCumulativeProbability(random.nextDouble()) : 0;
    }
}
