package io.sunder.web;

import io.sunder.audio.InputException;
import io.sunder.audio.Solos;
import io.sunder.audio.Track;
import io.sunder.io.LabelFiles;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Corrects the count, the names and the turns, and asks first wherever that would drop something else. */
record Editing(Session session, Notices notices) {
    private static final int LONGEST_NAME = 100;

    void count(int sources) {
        notices.checkIdle();
        replaceCue(session.corrections().withCount(Math.max(0, sources)), List.of(), List.of());
    }

    /** Says that a source sounds in a passage, or nobody if its name is empty; and if {@code alone}, that no other does. */
    void mark(String typed, double start, double end, boolean alone) {
        String source = typed.isEmpty() ? "" : inUse(typed).orElseGet(() -> checked(typed));
        double last = Math.min(end, session.take().mixture().recording().seconds());
        editTurns(TurnEdits.marked(session.turns(), source, start, last, alone));
    }

    void rename(String from, String typed) {
        notices.checkIdle();
        String to = checked(typed);
        Optional<String> other = inUse(to).filter(name -> !name.equals(from));
        if (other.isPresent()) {
            notices.ask(new Question(
                    "Another lane is named '" + other.get() + "'. Is '" + from + "' the same voice?",
                    List.of(),
                    "Merge them",
                    () -> merge(from, other.get())));
        } else if (!to.equals(from)) {
            session.correct(session.corrections().rename(from, to, ownNames()), List.of());
        }
    }

    void merge(String from, String into) {
        editTurns(Optional.of(TurnEdits.merged(turns(), from, into)));
    }

    /** Takes a source's turns away, so that the next separation gives it no track. */
    void remove(String source) {
        editTurns(TurnEdits.without(turns(), source));
    }

    private Solos turns() {
        return session.turns()
                .orElseThrow(() -> new InputException("There are no turns yet; mark where each source is heard."));
    }

    private void editTurns(Optional<Solos> edited) {
        notices.checkIdle();
        if (edited.isEmpty() && session.tracks().isPresent()) {
            throw new InputException("That would leave no source to separate; keep a turn of at least one.");
        }
        correct(session.corrections().withLabels(edited), List.of(), new ArrayList<>());
    }

    /** Goes over to a count, a label file or filters, of which the user may have {@code doubts} to settle first. */
    void replaceCue(Corrections next, List<String> warnings, List<String> doubts) {
        List<String> concerns = new ArrayList<>(doubts);
        if (session.corrections().labels().isPresent()) {
            concerns.add("This takes the place of your marks, merges and labels."
                    + (next.labels().isEmpty() ? " Names stay with their voices." : ""));
        }
        correct(next, warnings, concerns);
    }

    private void correct(Corrections next, List<String> warnings, List<String> concerns) {
        List<GivenFile> filters = session.corrections().filters();
        if (!filters.isEmpty() && next.filters().isEmpty()) {
            concerns.add("This drops the filters (" + GivenFile.names(filters)
                    + "), as they cannot be used together with marks or a count.");
        }
        if (concerns.isEmpty()) {
            session.correct(next, warnings);
        } else {
            notices.ask(new Question(
                    String.join(" ", concerns), List.of(), "Go on", () -> session.correct(next, warnings)));
        }
    }

    private List<String> ownNames() {
        return session.tracks().map(Preview::sources).orElse(List.of());
    }

    /** Returns the name of the lane that a reader would take this name for. */
    private Optional<String> inUse(String name) {
        Corrections now = session.corrections();
        return Stream.concat(
                        ownNames().stream().map(now::nameOf),
                        now.labels().stream().flatMap(labels -> labels.names().stream()))
                .filter(other -> asLabel(other).equalsIgnoreCase(asLabel(name)))
                .findFirst();
    }

    /** Returns a name that the user typed as a source can have it. */
    static String checked(String typed) {
        if (typed.isBlank()
                || typed.length() > LONGEST_NAME
                || typed.strip().chars().anyMatch(Character::isISOControl)) {
            throw new InputException(
                    "That cannot be a source's name; give one line of 1 to " + LONGEST_NAME + " characters.");
        }
        String name = asLabel(typed);
        if (name.equalsIgnoreCase(Track.RESIDUAL.name())) {
            throw new InputException("'residual' is the name of the track that holds the noise; choose another.");
        }
        return name;
    }

    /** Names reach the tracks through a label file, which composes accents and trims blanks of every kind. */
    private static String asLabel(String name) {
        return name.isBlank()
                ? ""
                : LabelFiles.toAudacity(Solos.builder().add(name, 0, 1).build()).split("[\t\n]", -1)[2];
    }
}
