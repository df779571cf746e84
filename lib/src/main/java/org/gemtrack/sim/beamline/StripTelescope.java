package org.gemtrack.sim.beamline;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import org.gemtrack.gem.Event;
import org.gemtrack.stats.Vector2;

/** A telescope of 50 µm strips. Layers 0, 1, 4 and 5 have x and y strips. Layers 2 and 3 have x strips, turned by 30° in opposite senses. */
public final class StripTelescope implements ParticleGunTest {
    private static final double[] DEPTHS = {0, 100, 200, 260, 360, 460}, TURNS = {0, 0, 30, -30, 0, 0};
    private static final Set<Integer> ALL = Set.of(0, 1, 2, 3, 4, 5), CROSSED = Set.of(0, 1, 4, 5);

    private final long seed;
    private final Rig rig;

    /** Takes the mean number of particles in an event. */
    public StripTelescope(long seed, double particles) {
        this.seed = seed;
        var planes = new Planes(seed);
        ALL.stream()
                .sorted()
                .forEach(layer ->
                        planes.add(DEPTHS[layer], new Vector2(0.05, 0.05), 5e-5, Math.toRadians(TURNS[layer])));
        rig = planes.analog(particles, new FrontEnd(0.008, 22_000, 1500, false));
    }

    public List<TruePlane> planes() {
        return rig.planes();
    }

    @Override
    public Event event(long index) {
        return new Event(1, index, rig.fire(ParticleGunTest.random(seed, index)).asStrips(ALL, CROSSED));
    }

    /** Has each layer's shift, and its turn in degrees. */
    @Override
    public String truth() {
        return planes().stream()
                .map(plane -> String.format(
                        Locale.ROOT,
                        "%d,%.5f,%.5f,%.4f\n",
                        plane.layer(),
                        plane.middle().getX(),
                        plane.middle().getY(),
                        Math.toDegrees(plane.turn())))
                .collect(Collectors.joining("", "layer,shift_x,shift_y,turn\n", ""));
    }
}
