package org.gemtrack.jobs.output;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.jobs.engine.Storage;

/** A job's hidden folder, in which it builds an output. It lies in a home, which is the output's own folder or the one above it. */
record Staging(FileSystem files, Path target, Path home, String id) {
    /** Holds an empty file for each name in the output that is gemtrack's, though no manifest may say so. */
    private static final String CLAIMS = "claims";

    /** Returns those of all jobs for one output, running or killed. */
    static List<Staging> of(FileSystem files, Path target) throws IOException {
        var all = new ArrayList<Staging>();
        for (Path home : FolderSwap.suits(target) ? List.of(target.getParent(), target) : List.of(target.getParent())) {
            for (FileStatus folder : files.exists(home)
                    ? files.listStatus(home, path -> path.getName().startsWith(prefix(target)))
                    : new FileStatus[0]) {
                all.add(new Staging(
                        files,
                        target,
                        home,
                        folder.getPath().getName().substring(prefix(target).length())));
            }
        }
        return all;
    }

    /** Returns the names in an output's folder that unfinished commits have left. */
    static Set<String> claims(FileSystem files, Path target) throws IOException {
        var names = new HashSet<String>();
        for (Staging job : of(files, target)) {
            Storage.files(files, job.at(CLAIMS)).forEach(claim -> names.add(claim.getName()));
        }
        return names;
    }

    void claim(String name) throws IOException {
        write(at(CLAIMS + "/" + name), new byte[0]);
    }

    /** Tells whether an entry of an output's folder is a job's or the file system's, and so is no part of any output. */
    static boolean isIgnored(Path entry, Path target) {
        return entry.getName().startsWith(prefix(target)) || entry.getName().equals("lost+found");
    }

    private static String prefix(Path target) {
        return "." + target.getName() + ".gemtrack-";
    }

    List<Staging> others() throws IOException {
        return of(files, target).stream().filter(other -> !other.id.equals(id)).toList();
    }

    Path folder() {
        return new Path(home, "./" + prefix(target) + id);
    }

    Path at(String name) {
        return new Path(folder(), name);
    }

    /** Made once, at the start. A job may publish only while it has this, and another's commit takes it away. */
    Path owner() {
        return at("owner");
    }

    Path draft() {
        return new Path(home, "./" + draftFromHome());
    }

    String draftFromHome() {
        return prefix(target) + id + "/draft/" + target.getName();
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
        return new UserError("another job wrote %s first", Storage.show(target));
    }
}
