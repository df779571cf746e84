package org.gemtrack.shape;

/** A straight line in two or more dimensions. The three fits differ in how they find its direction. */
public enum Line implements Shape {
    /** Total least squares. The paper's method uses {@link #REFSPLIT} in its place. */
    FIT,
    /** The paper's exact fit: the weighted sum of the vectors between all pairs of hits. Its cost is quadratic. */
    EXACT,
    /** The paper's linear heuristic: the weighted sum of the vectors from the barycentre, folded to one side. */
    REFSPLIT;

    @Override
    public String label() {
        return "line";
    }

    @Override
    public boolean suits(int dimension) {
        return dimension >= 2;
    }

    @Override
    public Shape published() {
        return this == FIT ? REFSPLIT : this;
    }

    @Override
    public Model model(Points points) {
        return switch (this) {
            case FIT -> new LineModel(points);
            case EXACT -> new FoldedLineModel(points, true);
            case REFSPLIT -> new FoldedLineModel(points, false);
        };
    }
}
