package org.gemtrack.gem.robust;

import java.util.ArrayList;
import java.util.List;
import org.gemtrack.gem.Component;

/** Decides which components stay in a robust mixture. Each must earn its penalty, and a newcomer can oust others. */
final class Contest {
    /** The log-likelihood by which to beat rivals, so that a refit of the same hits does not count as progress. */
    private static final double MARGIN = 0.5;

    private final RobustMixture mixture;
    private final List<Component> rivals = new ArrayList<>();

    Contest(RobustMixture mixture) {
        this.mixture = mixture;
    }

    /** Adds a candidate, in place of the components that it makes redundant, if the mixture gains by that. */
    boolean admit(Component candidate) {
        findRivals(candidate);
        mixture.insert(candidate);
        double noise = mixture.noiseFacing(candidate);
        for (int r = rivals.size() - 1; r >= 0; r--) {
            if (mixture.merit(rivals.get(r), noise) > 0) {
                rivals.remove(r);
            }
        }
        mixture.remove(candidate);

        double loss = rivals.isEmpty() ? 0 : MARGIN;
        for (int r = 0; r < rivals.size(); r++) {
            loss += mixture.merit(rivals.get(r), noise);
            mixture.remove(rivals.get(r));
        }
        if (mixture.merit(candidate, noise) > Math.max(0, loss)) {
            mixture.insert(candidate);
            mixture.components.add(candidate);
            return true;
        }
        for (int r = 0; r < rivals.size(); r++) {
            mixture.insert(rivals.get(r));
        }
        return false;
    }

    /** Adds a candidate that shares no hit, has a degree of freedom and fits well. */
    boolean admitUnrivalled(Component candidate) {
        findRivals(candidate);
        int ndf = candidate.size * candidate.model.codimension() - candidate.model.parameters();

        if (!rivals.isEmpty() || ndf <= 0 || candidate.chi2() > Road.gate(ndf)) {
            return false;
        }
        mixture.insert(candidate);
        mixture.components.add(candidate);
        return true;
    }

    /** Drops the components that do not earn their penalty and some more, and tells whether there were any. */
    boolean prune(double more) {
        int before = mixture.live;
        for (int c = 0; c < mixture.components.size(); c++) {
            Component component = mixture.components.get(c);
            // Two that explain the same hits both look useless, and only the weaker is.
            while (component.live && merit(component) < more) {
                findRivals(component);
                rivals.add(component);
                mixture.remove(weakest(rivals));
            }
        }
        return mixture.live < before;
    }

    /** Drops the weakest components until no more than so many are left. */
    void keepBest(int count) {
        while (mixture.live > count) {
            mixture.remove(weakest(mixture.components));
        }
    }

    private Component weakest(List<Component> components) {
        Component weakest = components.get(0);
        double least = Double.POSITIVE_INFINITY;
        for (int c = 0; c < components.size(); c++) {
            double merit = components.get(c).live ? merit(components.get(c)) : Double.POSITIVE_INFINITY;
            if (merit < least) {
                least = merit;
                weakest = components.get(c);
            }
        }
        return weakest;
    }

    private double merit(Component component) {
        return mixture.merit(component, mixture.noiseFacing(component));
    }

    private void findRivals(Component component) {
        rivals.clear();
        for (int k = 0; k < component.size; k++) {
            Component other = mixture.holder[component.hits[k]];
            if (other != null && other != component && !rivals.contains(other)) {
                rivals.add(other);
            }
        }
    }
}
