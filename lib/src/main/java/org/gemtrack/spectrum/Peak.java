package org.gemtrack.spectrum;

import java.io.Serializable;
import java.util.function.Consumer;
import org.gemtrack.mip.MipFit;
import org.gemtrack.mip.Spectrum;
import org.jspecify.annotations.Nullable;

/**
 * What came of fitting a spectrum: numbers, which are all NaN if it failed, or the reason that it did.
 *
 * @param enough whether it had the entries to be tried
 */
public record Peak(
        double mpv,
        double error,
        double width,
        double noise,
        double chi2PerNdf,
        boolean enough,
        @Nullable String failure)
        implements Serializable {
    public static Peak failed(boolean enough, String reason) {
        return new Peak(Double.NaN, Double.NaN, Double.NaN, Double.NaN, Double.NaN, enough, reason);
    }

    /** A way to fit a spectrum. */
    public interface Fitter {
        MipFit fit() throws MipFit.Failure;
    }

    /** Takes what is given the fit, if there is one. */
    public static Peak of(Spectrum spectrum, int fewestEntries, Fitter fitter, Consumer<MipFit> keeper) {
        long entries = spectrum.entries();
        if (entries < fewestEntries) {
            return failed(false, entries + " entries are fewer than the " + fewestEntries + " that a fit needs");
        }
        try {
            MipFit fit = fitter.fit();
            keeper.accept(fit);
            return new Peak(
                    fit.mpv().value(), fit.mpv().error(), fit.width(), fit.noise(), fit.chi2PerNdf(), true, null);
        } catch (MipFit.Failure e) {
            return failed(true, String.valueOf(e.getMessage()));
        }
    }

    /** Returns this with a further error, given as a share of the value. */
    public Peak blurred(double share) {
        return new Peak(mpv, Math.hypot(error, share * mpv), width, noise, chi2PerNdf, enough, failure);
    }

    public boolean isFitted() {
        return failure == null;
    }

    /** Tells whether it has a peak, whose place its entries are too few to show. */
    public boolean isUncertain() {
        return failure != null && failure.contains("uncertain");
    }

    /** Returns the energy below which a share of a spectrum lies. */
    public static double quantile(Spectrum spectrum, double share) {
        double left = share * spectrum.entries();
        for (int bin : spectrum.bins()) {
            if (left <= spectrum.count(bin)) {
                return Spectrum.edge(bin) + (Spectrum.edge(bin + 1) - Spectrum.edge(bin)) * left / spectrum.count(bin);
            }
            left -= (double) spectrum.count(bin);
        }
        return Double.NaN;
    }
}
