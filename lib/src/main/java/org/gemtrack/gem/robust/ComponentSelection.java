package org.gemtrack.gem.robust;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.gemtrack.gem.Component;

/**
 * Model selection: a component stays only if it adds more log-likelihood than its penalty. A new one may replace its
 * rivals, which are those that share its hits.
 */
final class ComponentSelection {
    /** The log-likelihood by which to beat rivals, so that a refit of the same hits does not count as progress. */
    private static final double MARGIN = 0.5;

    private final RobustMixture mixture;
    private final List<Component> rivals = new ArrayList<>();

    ComponentSelection(RobustMixture mixture) {
        this.mixture = mixture;
    }

    /** Adds a candidate, in place of the components that it makes redundant, if the mixture gains by that. */
    boolean admit(Component candidate) {
        findRivals(candidate);
        mixture.insert(candidate);
        double noise = mixture.noiseUnder(candidate);
        for (int r = rivals.size() - 1; r >= 0; r--) {
            if (mixture.gain(rivals.get(r), noise) > 0) {
                rivals.remove(r);
            }
        }
        mixture.remove(candidate);

        double loss = rivals.isEmpty() ? 0 : MARGIN;
        for (int r = 0; r < rivals.size(); r++) {
            loss += mixture.gain(rivals.get(r), noise);
            mixture.remove(rivals.get(r));
        }
        if (mixture.gain(candidate, noise) > Math.max(0, loss)) {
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
        if (!rivals.isEmpty() || candidate.ndf() <= 0 || candidate.chi2() > Road.gate(candidate.ndf())) {
            return false;
        }
        mixture.insert(candidate);
        mixture.components.add(candidate);
        return true;
    }

    /** Drops the components that gain less than some log-likelihood, and tells whether there were any. */
    boolean prune(double least) {
        int before = mixture.live;
        for (int c = 0; c < mixture.components.size(); c++) {
            Component component = mixture.components.get(c);
            // Two that explain the same hits both look useless, and only the weaker is.
            while (component.live && gain(component) < least) {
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
        return components.stream()
                .filter(component -> component.live)
                .min(Comparator.comparingDouble(this::gain))
                .orElseThrow();
    }

    private double gain(Component component) {
        return mixture.gain(component, mixture.noiseUnder(component));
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
