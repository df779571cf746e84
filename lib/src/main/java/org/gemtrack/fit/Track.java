package org.gemtrack.fit;

import java.io.Serializable;
import java.util.OptionalDouble;
import org.gemtrack.gem.Fitted;
import org.gemtrack.shape.Geometry;
import org.hipparchus.special.Gamma;

/** A fitted shape with its hits. Immutable. */
public final class Track implements Serializable {
    private static final long serialVersionUID = 2;

    private final Fitted fitted;

    Track(Fitted fitted) {
        this.fitted = fitted;
    }

    /** Returns the label of the track's shape, such as {@code line}. */
    public String shape() {
        return fitted.shape();
    }

    /** Returns the number of hits. */
    public int size() {
        return fitted.hits().length;
    }

    /** Returns the index in the event of the track's k-th hit. Indices ascend. */
    public int hit(int k) {
        return fitted.hits()[k];
    }

    /** Returns the indices in the event of the track's hits, ascending. */
    public int[] hits() {
        return fitted.hits().clone();
    }

    /** Returns the number of points that were fitted: the hits at distinct places, or else their clusters. */
    public int points() {
        return fitted.points();
    }

    public Geometry geometry() {
        return fitted.geometry();
    }

    /** Returns the sum of the hits' squared distances, in units of the resolution. */
    public double chi2() {
        return fitted.chi2();
    }

    /** Returns the degrees of freedom: zero where the hits only just determine the shape, or set its width. */
    public int ndf() {
        return fitted.ndf();
    }

    /**
     * Returns minus log10 of the number of such tracks that the event's noise would give by chance. At 3, one event of
     * such noise in a thousand has one. It is NaN in the steps of a search.
     */
    public double significance() {
        return fitted.significance();
    }

    /** Returns the probability of a worse χ², if there is any degree of freedom. */
    public OptionalDouble pValue() {
        int ndf = ndf();
        double chi2 = chi2();
        if (ndf <= 0) {
            return OptionalDouble.empty();
        } else if (ndf % 2 == 1 || ndf > 200 || chi2 > 1000) {
            return OptionalDouble.of(Gamma.regularizedGammaQ(ndf / 2.0, chi2 / 2));
        }
        // The general function costs as much as a small fit, and for an even ndf it is a short Poisson sum.
        double sum = 1;
        for (int k = ndf / 2 - 1; k > 0; k--) {
            sum = 1 + sum * (chi2 / (2 * k));
        }
        return OptionalDouble.of(Math.min(1, sum * Math.exp(-chi2 / 2)));
    }

    @Override
    public String toString() {
        return fitted.shape() + " of " + size() + " hits";
    }
}
