package io.sunder.web;

import io.sunder.audio.InputException;
import io.sunder.io.file.FileNames;
import io.sunder.json.Json;
import io.sunder.output.OutputFolder;
import io.sunder.report.Report;
import io.sunder.run.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Saves the tracks on the page, with whatever else their command reads, and asks before it touches any earlier file. */
final class Saving {
    private final Session session;
    private final Notices notices;
    private final Workspace workspace;
    private final int threads;

    /** What was last written to each folder, which tells more than the folder itself. */
    private final Map<Path, List<String>> written = new ConcurrentHashMap<>();

    Saving(Session session, Notices notices, Workspace workspace, int threads) {
        this.session = session;
        this.notices = notices;
        this.workspace = workspace;
        this.threads = threads;
    }

    /** Returns the command for this order, or nothing while it would lack files that only saving puts in place. */
    String command(SaveOrder order) throws IOException {
        return missingCopies(order).isEmpty() ? order.command(session.take().files(), told(order), false) : "";
    }

    void save(SaveOrder order) throws IOException {
        save(order, null);
    }

    private void save(SaveOrder order, @Nullable EarlierFiles agreed) throws IOException {
        notices.checkIdle();
        if (workspace.holds(order.folder())) {
            throw new InputException(order.folder() + " is removed when Sunder stops; choose another folder.");
        }
        Map<String, Path> copies = missingCopies(order);
        List<String> outputs = outputs(order);
        outputs.addAll(copies.keySet());
        EarlierFiles earlier = inTheWay(order, outputs);
        if (earlier.states().isEmpty() || earlier.equals(agreed)) {
            notices.start("Saving", activity -> write(order, copies, earlier, activity));
            return;
        }
        List<String> replaced = new ArrayList<>(), removed = new ArrayList<>();
        for (String name : earlier.states().keySet()) {
            boolean renewed = outputs.contains(name) || (order.report() && name.startsWith(EarlierFiles.REPORT_AUDIO));
            (renewed ? replaced : removed).add(name);
        }
        List<String> details = new ArrayList<>();
        if (!replaced.isEmpty()) {
            details.add("To be replaced: " + String.join(", ", replaced));
        }
        if (!removed.isEmpty()) {
            details.add("To be removed, as left from an earlier separation: " + String.join(", ", removed));
        }
        notices.ask(new Question(
                order.folder() + " holds earlier files. Replace them, or save to another folder.",
                details,
                "Replace",
                () -> save(order, earlier)));
    }

    private Preview tracks() {
        return session.tracks()
                .orElseThrow(() -> new InputException("There are no tracks yet; separate the recording first."));
    }

    private Corrections told(SaveOrder order) {
        return tracks().asShown(session.corrections(), order.kind());
    }

    /** Returns the files that the command reads in the order's folder, each with where it lies now. */
    private Map<String, Path> copies() {
        Preview tracks = tracks();
        Map<String, Path> copies = new LinkedHashMap<>();
        if (tracks.told().labels().isPresent()) {
            copies.put(SaveOrder.LABELS, tracks.folder().resolve(SaveOrder.LABELS));
        }
        tracks.told().filters().forEach(file -> copies.put(SaveOrder.FILTERS + file.name(), file.path()));
        session.take().files().stream()
                .filter(GivenFile::demo)
                .forEach(file -> copies.put(SaveOrder.DEMO + file.name(), file.path()));
        return copies;
    }

    private Map<String, Path> missingCopies(SaveOrder order) throws IOException {
        Map<String, Path> missing = new LinkedHashMap<>();
        for (Map.Entry<String, Path> copy : copies().entrySet()) {
            Path there = order.folder().resolve(copy.getKey());
            if (!Files.isRegularFile(there) || Files.mismatch(there, copy.getValue()) >= 0) {
                missing.put(copy.getKey(), copy.getValue());
            }
        }
        return missing;
    }

    private List<String> outputs(SaveOrder order) {
        Corrections told = told(order);
        List<String> names = new ArrayList<>();
        FileNames.stems(tracks().tracks().stream()
                        .map(track -> told.nameOf(track.name()))
                        .toList())
                .forEach(stem -> names.add(stem + ".wav"));
        if (order.turns()) {
            names.addAll(List.of(EarlierFiles.TURNS, EarlierFiles.RTTM));
        }
        if (order.report()) {
            names.addAll(List.of(Report.FILE, EarlierFiles.REPORT_AUDIO + "mixture.wav"));
        }
        return names;
    }

    private EarlierFiles inTheWay(SaveOrder order, List<String> outputs) throws IOException {
        Path folder = order.folder();
        List<String> names = new ArrayList<>(EarlierFiles.ofASeparation(folder));
        names.addAll(written.getOrDefault(folder, List.of()));
        names.removeAll(copies().keySet());
        for (String name : List.copyOf(names)) {
            if (isInput(folder.resolve(name))) {
                names.remove(name);
            }
        }
        for (String name : outputs) {
            if (isInput(folder.resolve(name)) && !copies().containsKey(name)) {
                throw new InputException(
                        "The output " + folder.resolve(name) + " would replace an input; choose another folder.");
            }
            names.add(name);
        }
        return EarlierFiles.among(folder, names);
    }

    /** A job never replaces its inputs, but of a dropped file it knows only the copy. This looks for the original. */
    private boolean isInput(Path file) throws IOException {
        for (GivenFile input : Stream.concat(session.take().files().stream(), tracks().told().filters().stream())
                .toList()) {
            if (input.name().equalsIgnoreCase(String.valueOf(file.getFileName()))
                    && Files.isRegularFile(file)
                    && Files.mismatch(file, input.path()) < 0) {
                return true;
            }
        }
        return false;
    }

    private void write(SaveOrder order, Map<String, Path> copies, EarlierFiles earlier, Activity activity)
            throws IOException {
        boolean force = !earlier.states().isEmpty();
        Corrections told = told(order);
        List<String> files = new ArrayList<>();
        try (OutputFolder folder = OutputFolder.open(order.folder(), force, List.of())) {
            for (Map.Entry<String, Path> copy : copies.entrySet()) {
                Files.copy(copy.getValue(), folder.file(copy.getKey()));
            }
            Outcome saved = tracks().save(order, told, force, threads, activity);
            Stream.concat(saved.tracks().values().stream(), saved.extras().stream())
                    .forEach(file -> files.add(String.valueOf(file.getFileName())));
            folder.commit();
        }
        files.addAll(copies.keySet());
        earlier.removeStale();
        List<String> own = new ArrayList<>(files);
        written.getOrDefault(order.folder(), List.of()).stream()
                .filter(copies()::containsKey)
                .forEach(own::add);
        written.put(order.folder(), own.stream().distinct().toList());
        session.noteSaved();
        // Its outputs are there now, so without force it would be refused.
        String command = order.command(session.take().files(), told, true);
        notices.tellSaved(Json.object("folder", order.folder(), "files", files, "command", command));
    }
}
