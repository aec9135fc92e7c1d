module example {
    requires io.sunder.jobs;
}
