"""SigMF recordings: the samples and a second file that says what they are, or an archive of
both."""
DATA, META, ARCHIVE = ".sigmf-data", ".sigmf-meta", ".sigmf"
COMPRESSED_ARCHIVES = (".sigmf.gz", ".sigmf.xz", ".sigmf.zip")
SUFFIXES = (DATA, META, ARCHIVE, *COMPRESSED_ARCHIVES)


def paths(path: str) -> tuple[str, ...]:
    """Returns the data's path and the metadata's, or only an archive's."""
    base = path.rpartition(".")[0]
    return (base + DATA, base + META) if path.endswith((DATA, META)) else (path,)
