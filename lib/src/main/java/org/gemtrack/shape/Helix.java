package org.gemtrack.shape;

import org.gemtrack.hits.Hits;

/**
 * A helix about a magnetic field, of either handedness and any number of turns. Its parameters are {@code center_x},
 * {@code center_y} and {@code center_z}, the point of its axis beside the track's own; {@code radius}; {@code pitch},
 * the advance in a turn; {@code turns}; and {@code sense}, which is 1 for a right-handed screw and -1 for a left-handed.
 */
public final class Helix implements Shape {
    private static final long serialVersionUID = 1;

    private final double[] field;

    private Helix(double[] field) {
        this.field = field;
    }

    /** Returns helices about a field in this direction. */
    public static Helix about(double x, double y, double z) {
        double[] field = {x, y, z};
        double length = Vectors.normalise(field);
        if (!(length > 0 && Double.isFinite(length))) {
            throw new IllegalArgumentException("a field needs a direction");
        }
        return new Helix(field);
    }

    /** Returns the unit direction about which these hits wind. They must be those of one helix, without noise hits. */
    public static double[] axisOf(Hits hits) {
        return new HelixAxis(hits).find();
    }

    @Override
    public String label() {
        return "helix";
    }

    @Override
    public boolean suits(int dimension) {
        return dimension == 3;
    }

    @Override
    public Model model(Points points) {
        return new HelixModel(points, new FieldAxes(points, field));
    }
}
