package org.gemtrack.jobs.output;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.jobs.engine.Storage;

/** A job's hidden folder beside an output's place, in which it builds the output. */
record Staging(FileSystem files, Path target, String id) {
    /** Returns those of all jobs for one output, running or killed. */
    static List<Staging> of(FileSystem files, Path target) throws IOException {
        String prefix = new Staging(files, target, "").folder().getName();
        if (!files.exists(target.getParent())) {
            return List.of();
        }
        return Stream.of(files.listStatus(
                        target.getParent(), path -> path.getName().startsWith(prefix)))
                .map(folder ->
                        new Staging(files, target, folder.getPath().getName().substring(prefix.length())))
                .toList();
    }

    List<Staging> others() throws IOException {
        return of(files, target).stream().filter(other -> !other.id.equals(id)).toList();
    }

    Path folder() {
        return new Path(target.getParent(), "." + target.getName() + ".gemtrack-" + id);
    }

    Path at(String name) {
        return new Path(folder(), name);
    }

    /** Made once, at the start. A job may publish only while it has this, and another's commit takes it away. */
    Path owner() {
        return at("owner");
    }

    Path draft() {
        return at("draft/" + target.getName());
    }

    void requireOwner() throws IOException {
        if (!files.exists(owner())) {
            throw lostRace();
        }
    }

    void write(Path file, byte[] bytes) throws IOException {
        try (OutputStream out = files.create(file, true)) {
            out.write(bytes);
        }
    }

    void move(Path from, Path to) throws IOException {
        if (!files.rename(from, to)) {
            requireOwner();
            throw new IOException("could not rename " + from + " to " + to);
        }
    }

    UserError lostRace() {
        return new UserError("another job wrote %s first; this job's result was discarded", Storage.show(target));
    }
}
