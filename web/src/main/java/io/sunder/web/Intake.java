package io.sunder.web;

import io.sunder.audio.Cue;
import io.sunder.audio.Filters;
import io.sunder.audio.InputException;
import io.sunder.audio.Journal;
import io.sunder.run.Inputs;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** Takes files: a recording, its microphones, labels or filters. If one cannot be used, all stays as it was. */
record Intake(Session session, Editing editing, Notices notices, Workspace workspace, PageHost host) {
    /** A recording that has been read, and what there is to say before it takes the place of the last. */
    private record Offer(Take take, Corrections kept, List<String> concerns, String verb) {}

    /** Opens a recording in place of the last. */
    void open(List<GivenFile> files) {
        read(files, activity -> another(Take.open(files, activity), new ArrayList<>()));
    }

    void openDemo() {
        notices.start("Making the demo", activity -> {
            Path file = workspace.newFolder().resolve("mixture.wav");
            host.writeDemo(file);
            List<GivenFile> files = List.of(new GivenFile(file, "mixture.wav", true));
            offer(another(Take.open(files, activity), new ArrayList<>()), files, activity);
        });
    }

    /** Takes files as more microphones where they or the open recording are not whole without, and else as another. */
    void take(List<GivenFile> files) {
        read(files, activity -> {
            Take dropped = Take.open(files, activity);
            List<String> concerns = new ArrayList<>();
            Optional<Take> open = session.recording();
            if (open.isPresent() && belongTogether(open.get(), dropped)) {
                try {
                    Offer joined = withMicrophones(joined(open.get(), files), activity);
                    dropped.mixture().close();
                    return joined;
                } catch (InputException unfit) {
                    concerns.add(notices.describe(unfit).replaceFirst("(?s); .*", ".") + " Open "
                            + GivenFile.names(files) + " as another recording?");
                } catch (RuntimeException e) {
                    dropped.mixture().close();
                    throw e;
                }
            }
            return another(dropped, concerns);
        });
    }

    private static boolean belongTogether(Take open, Take dropped) {
        // The whole set may follow the first of its files.
        boolean isTheRest = open.isMono()
                && dropped.hasOnlyMonoFiles()
                && !dropped.has(open.files().get(0).name());
        return dropped.isMono() || isTheRest;
    }

    void addMicrophones(List<GivenFile> files) {
        Take open = recordingFor(files, "another microphone");
        read(files, activity -> withMicrophones(joined(open, files), activity));
    }

    void removeMicrophone(String known) {
        List<GivenFile> rest = session.take().files().stream()
                .filter(file -> !file.known().equals(known))
                .toList();
        if (rest.isEmpty()) {
            throw new InputException(known + " is the recording's only file; open another recording instead.");
        }
        notices.start(
                "Reading " + rest.get(0).name(),
                activity -> offer(withMicrophones(rest, activity), List.of(), activity));
    }

    private static List<GivenFile> joined(Take open, List<GivenFile> more) {
        for (GivenFile file : more) {
            if (open.has(file.name())) {
                throw new InputException(
                        "The recording has a file named " + file.name() + " already; if this is another, rename it.");
            }
        }
        return Stream.concat(open.files().stream(), more.stream()).toList();
    }

    private Offer another(Take opened, List<String> concerns) {
        if (SoundShape.isLikeAResponse(opened.mixture().recording())) {
            concerns.add(
                    GivenFile.names(opened.files()) + " sounds like a room's impulse response, not like a recording."
                            + " Filters are loaded under Files, once the recording is open.");
        }
        if (session.hasUnsavedWork()) {
            concerns.add("The tracks, marks and names that you have not saved will be lost.");
        }
        return new Offer(opened, Corrections.NONE, concerns, "Open anyway");
    }

    private Offer withMicrophones(List<GivenFile> files, Activity activity) {
        // The first file keeps the time, so marks hold only with it.
        boolean sameTime = files.get(0).equals(session.take().files().get(0));
        Corrections now = session.corrections();
        List<String> concerns = new ArrayList<>();
        if (session.hasUnsavedWork() && (session.tracks().isPresent() || !sameTime)) {
            concerns.add(
                    sameTime
                            ? "With other microphones, the tracks must be separated again; marks and names stay."
                            : "The first file keeps the time, so the tracks, marks and names will be lost with it.");
        }
        if (!now.filters().isEmpty()) {
            concerns.add("The filters are for the present microphones, and will be dropped.");
        }
        Corrections kept = sameTime ? now.forOtherMicrophones(session.turns()) : Corrections.NONE;
        return new Offer(Take.open(files, activity), kept, concerns, "Go on");
    }

    private void read(List<GivenFile> arrived, Function<Activity, Offer> reading) {
        notices.start("Reading " + arrived.get(0).name(), activity -> {
            Offer offer;
            try {
                offer = reading.apply(activity);
            } catch (RuntimeException e) {
                workspace.discard(arrived);
                throw e;
            }
            offer(offer, arrived, activity);
        });
    }

    private void offer(Offer offer, List<GivenFile> arrived, Activity activity) throws IOException {
        Question.Step accept = () -> session.replaceTake(offer.take, offer.kept);
        Runnable decline = () -> {
            offer.take.mixture().close();
            workspace.discard(arrived);
        };
        if (activity.cancelled()) {
            decline.run();
        } else if (offer.concerns.isEmpty()) {
            accept.take();
        } else {
            notices.ask(new Question(String.join(" ", offer.concerns), List.of(), offer.verb, accept, decline));
        }
    }

    void loadLabels(GivenFile file) {
        Take recording = recordingFor(List.of(file), "labels");
        loadCue(file, recording, recording.inputs().withLabels(file.path()), List.of());
    }

    void loadFilters(List<GivenFile> files) {
        Take recording = recordingFor(files, "filters");
        if (files.stream().map(GivenFile::name).distinct().count() < files.size()) {
            throw new InputException("Two of " + GivenFile.names(files) + " have one name; rename one.");
        }
        loadCue(files.get(0), recording, recording.inputs().withFilters(GivenFile.paths(files)), files);
    }

    private void loadCue(GivenFile first, Take recording, Inputs inputs, List<GivenFile> filters) {
        notices.start("Reading " + first.name(), activity -> {
            Journal journal = new Journal(activity);
            Cue cue = inputs.readCue(recording.mixture().file(), journal);
            Corrections now = session.corrections();
            if (!activity.cancelled()) {
                editing.replaceCue(
                        filters.isEmpty() ? now.withLabels(cue.solos()) : now.withFilters(filters),
                        journal.warnings(),
                        cue.filters().map(Intake::doubts).orElse(List.of()));
            }
        });
    }

    private static List<String> doubts(Filters filters) {
        List<String> lasting = filters.names().stream()
                .filter(name -> SoundShape.isLikeARecording(
                        filters.response(filters.names().indexOf(name))))
                .toList();
        return lasting.isEmpty()
                ? List.of()
                : List.of("'" + String.join("', '", lasting) + "' sounds like a recording, not like a room's impulse"
                        + " response, so the tracks would be noise. Use it as a filter all the same?");
    }

    private Take recordingFor(List<GivenFile> files, String role) {
        return session.recording()
                .orElseThrow(() -> new InputException(GivenFile.names(files) + " is taken for " + role
                        + ", but there is no recording yet; drop that first."));
    }
}
