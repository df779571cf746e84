package org.gemtrack.mip;

import java.util.Arrays;
import java.util.List;
import org.gemtrack.fit.Track;
import org.gemtrack.hits.Hits;
import org.gemtrack.shape.Geometry;

/** Tells which hits hold the whole charge of one particle.  Immutable. */
public final class Isolation {
    private final double[] normal;
    private final double[] weights;
    private final double radiusSquared;

    /**
     * Takes the layers' unit normal, the hits' resolution on each axis, and how far a hit must be from anything else in
     * its layer, in resolutions.
     */
    public Isolation(double[] normal, double[] resolution, double radius) {
        this.normal = normal.clone();
        weights = Arrays.stream(resolution).map(sigma -> 1 / (sigma * sigma)).toArray();
        radiusSquared = radius * radius;
    }

    /** Tells whether no other hit is near one, to have shared its charge, and no other track, to have added its own. */
    public boolean isIsolated(Hits hits, int hit, Track own, List<Track> tracks) {
        for (int other = 0; other < hits.size(); other++) {
            if (hits.layer(other) == hits.layer(hit)
                    && other != hit
                    && distanceSquared(hits, hit, other) < radiusSquared) {
                return false;
            }
        }
        for (int t = 0; t < tracks.size(); t++) {
            Track other = tracks.get(t);
            if (other != own
                    && other.geometry().hasDirection()
                    && missSquared(hits, hit, other.geometry()) < radiusSquared) {
                return false;
            }
        }
        return true;
    }

    private double distanceSquared(Hits hits, int hit, int other) {
        double sum = 0;
        for (int a = 0; a < normal.length; a++) {
            double offset = hits.at(a, hit) - hits.at(a, other);
            sum += weights[a] * offset * offset;
        }
        return sum;
    }

    /** Returns how far from a hit a track crosses the hit's layer. */
    private double missSquared(Hits hits, int hit, Geometry track) {
        double depth = 0, speed = 0, sum = 0;
        for (int a = 0; a < normal.length; a++) {
            depth += normal[a] * (hits.at(a, hit) - track.point(a));
            speed += normal[a] * track.direction(a);
        }
        for (int a = 0; a < normal.length; a++) {
            double offset = hits.at(a, hit) - track.point(a) - depth / speed * track.direction(a);
            sum += weights[a] * offset * offset;
        }
        return sum;
    }
}
