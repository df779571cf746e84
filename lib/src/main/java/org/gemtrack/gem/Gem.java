package org.gemtrack.gem;

/** GEM, the paper's Algorithm 3, from the weights that a mixture already has. Both methods share it. */
public final class Gem {
    private Gem() {}

    /** What the loop needs of a mixture. */
    public interface Mixture {
        /** Fits each shape to the hits, by their weights. */
        void regress();

        /** Sets each shape's share of the hits, and its width where that is free. */
        void maximise();

        /** Weighs each hit by how well each shape explains it. */
        void expect();

        /** Tells whether the last round changed next to nothing. */
        boolean isStable();
    }

    /** Runs until the mixture is stable; false if the cap on iterations came first. */
    public static boolean converge(Mixture mixture, int maxIterations) {
        for (int iteration = 0; iteration < maxIterations; iteration++) {
            mixture.regress();
            mixture.maximise();
            mixture.expect();
            if (mixture.isStable()) {
                return true;
            }
        }
        return false;
    }
}
