"""What the customary names of rows and columns say about them."""

import re
from collections.abc import Callable, Sequence
from functools import lru_cache

RANKS = ("kingdom", "phylum", "class", "order", "family", "genus", "species", "strain")


@lru_cache(maxsize=1 << 16)  # Each name is tested many times.
def _plain(name: str) -> str:
    return re.sub(r"[\W_]", "", name.lower())


def stem(name: str) -> str:
    """A name with its numbers masked, so that OTU1 and OTU22 are equal."""
    return re.sub(r"\d+", "0", name)


def _named(pattern: str) -> Callable[[str], bool]:
    """A test of whole names that ignores case, spaces and punctuation."""
    compiled = re.compile(pattern)
    return lambda name: bool(compiled.fullmatch(_plain(name)))


# Ids
_ID = "(s|ids?|names?|no|nr|num|number|code)?"
is_sample_header = _named(f"(sample|specimen|biosample){_ID}|.*(sample|lab)(id|name|no)")
is_subject_header = _named(
    f"(subject|patient|participant|individual|animal|mouse|donor|site|station|plot|run){_ID}"
)
is_part_header = _named(
    f"(otu|zotu|asv|feature|taxon|clade|metabolite|compound|analyte|lipid|gene|part){_ID}"
    "|taxa|taxonomy|lineage|(genefamily|pathway)(humann.*)?|biochemical(name)?|chemicalname"
    "|(metabolite|compound)identification"
)
_is_generic_id = _named("ids?|names?|rownames?|index|no|nr|code|barcode|accession")
is_counter_header = _named(
    "idx|(row|sample)?index|(row|line|obs|record|serial|seq)(id|no|nr|num|number)?|[sl]no|lfdnr"
    "|(injection|run)order"
)

is_catalogue_header = _named(
    ".*barcode|(cat|catalog(ue)?|inv|inventory|accession|reg|museum|lot|vial|tube|plate|well)"
    "(no|nr|num|number|code)|comments?|notes?|remarks?"
)

# The columns of a long table. Each pair of tests has the surer names first.
is_file_header = _named("r?(raw)?file(name)?|replicatename")
is_run_header = _named(f"(bio)?replicate|ids?|(person|case|well|location){_ID}")
is_analyte_header = _named(
    f"(assay|protein|peptide|molecule|element|oxide|mineral|chemical|celltype){_ID}"
    "|characteristicname|determinand|(peptide|modified|peptidemodified)sequence"
    "|(pg)?proteingroups?"
)
is_variable_header = _named(
    f"(variable|key|parameter|marker|biomarker|component|cluster|precursor|olink){_ID}|cas(rn|no)?"
    "|phylum|family|genus|species"
)
is_value_header = _named(
    "(?!.*[pq]value).*(abundances?|values?|counts?|reads|area|intensity|concentration|quantity|amount|npx)"
    "|results?|conc|freq(uency)?|proportion|percent(age)?|pct|measurement|expression"
)
is_unit_header = _named(".*units?(code)?")

# Sample metadata
is_class_label = _named("class|label|group")
is_common_covariate = _named(
    "age|bmi|sex|gender|batch|ph|day|week|month|year|time|timepoint|visit|dose|weight|height"
    "|depth|altitude|elevation|latitude|longitude|temperature|(injection|run)order|rep(licate)?"
)
is_total = _named("(grand)?totals?|sum|mean|average")
is_spread = _named("stdev|stddev|standard(deviation|error)|median|minimum|maximum")
may_be_summary = _named("sd|se|sem|cv|rsd|min|max|n|count")  # or initials, if no mean is given
is_statistic = _named(
    "(adj(usted)?)?[pq]val(ue)?s?|padj|fdr|(pearson|spearman)?correlation|rmse|rsquared"
    "|(pearson|spearman)(r|rho)|corr|rsq|rmsd|mse|chi(2|sq(uared?)?)|gof|goodnessoffit"
    "|absolutescore.*|(log2?)?foldchange"
)
may_be_missing = _named("unknown|unspecified|undetermined|notdetermined|notknown|nodata|na")
is_control = _named(
    r"(pool(ed)?)?(qc|qualitycontrol)(pool|sample)?s?\d*|pool(ed)?\d*"
    r"|(solvent|process|extraction|method|field|reagent)?(blank|blk)s?\d*"
)

# Annotations of parts
is_unknown = _named("unknown|unclassified")  # a leftover, or a taxon or a compound of that name
is_taxonomy = _named("taxonomy|(consensus)?lineage|(ncbi|clade)tax(on)?id")
is_lineage_header = _named("taxonomy|taxon|(consensus)?lineage|classification")
is_grouping_header = _named("taxonomy|lineage|pathway")  # names parts only as a last resort
is_rank = _named("|".join(RANKS) + "|domain|superkingdom")
_OF_PEAK = "(row|average|avg|mean|med|precursor|base|measured|observed|apex)?"
is_mass = _named(f"{_OF_PEAK}(mz|moverz|masstocharge(ratio)?|pepmass|quantmass|massda){_OF_PEAK}")
is_time = _named(f"{_OF_PEAK}(rt|rtime|rettime|retentiontime){_OF_PEAK}(in)?(min(ute)?s?|s|sec)?")
is_shift = _named("chemicalshift")
is_name_header = _named(
    ".*(compound|metabolite|chemical|lipid|molecule)(name|identification)|name|rowidentity.*"
    "|biochemical|metabolite|compound|annotation"
)
is_label_header = _named("genes|genenames|assay")  # These label parts, but do not identify them.
_is_typical_annotation = _named(
    "(hmdb|kegg|chebi|pubchemc?|chemspider)(id)?|(comp|chem|chemical|alignment)id|inchi(key)?"
    "|smiles"
    "|(chemical|molecular)formula|adducts?(type|ion)?|(ncbi)?tax(on|onomy)?(id|lvl|level)"
    "|(super|sub)pathway|databaseidentifier|(mz|rt)(range)?(min|max)|retentionindex"
    "|(exact|neutral|monoisotopic)mass(da)?|(calc)?molecularweight|calcmw"
)
_is_other_annotation = _named(
    "confidence|mass|sequence|charge|ccs|npeaks|reliability|databaseversion|searchenginescore"
    "|(gene|transcript|effective|eff)length|smallmoleculeabundance.*|maxintensity|pathwaysortorder"
)
# These are annotations only beside other annotations.
may_be_annotation = _named("ri|parent|length|.*(score|diff|error|similarity)(ppm)?")
_is_limit = _named(
    "(lower|method|instrument|min(imum)?)?((detection|reporting|quanti(fic|t)ation)limit.*"
    "|limits?of(detection|quanti|report).*|limit|detection|detlim(it)?)"
    "|(l?lo[dqr]|m?dl|lld|pql)(pp[mb]|[mµun]g(kg|[gl])|[mµun]m)?"
)
is_method = _named(
    "units?(symbol|ofmeasure(ment)?)?|(analysis|analytical)?method(code)?|upper(detection)?limit"
)

_UNNAMED = re.compile(r"|Unnamed: 0|\.\.\.1")
_ID_SUFFIX = re.compile(r".*([ _.-](?i:id)|[a-z]I[dD])")
_NUMBER_SUFFIX = re.compile(r".+[ _.-]([Nn]o|[Nn]r|[Nn]umber|[Cc]ode|#)\.?")
_PART = re.compile(r"(?i:z?otu|asv|taxon)[ _.-]?\d+$|[dkpcofgs]__|[ACGT]{30,}$")
_SAMPLE = re.compile(r"(?i:sample|s)[ _.-]?\d+$|[SED]R[RSX]\d{5}|SAM[NED]A?\d{5}")
_RAW_FILE = re.compile(
    r"\.(mzx?ml|mzdata|raw|wiff2?|cdf|abf|d|f(ast)?q(\.gz)?|[bs]am|cram)(\.dia)?([ :].*)?$"
    r"|_S\d+_(L00\d|R[12]_001).*",  # Illumina numbers each sample's files
    re.IGNORECASE,
)
_UNIT = re.compile(
    r"(?i:(wt|vol|mol|mass|at|rel)?[. -]*(%|pct|percent)( ?[a-z/]{2,3})?|‰|pp[mbt]|cps|counts)"
    r"|(?i:a\.u\.|(peak )?(area|height|intensity))"
    r"|[mµμunp](g|M|mol)|[kcmµμunp]?(g|[MUN]G|mol(\(\+\))?|eq|Bq|I?U) ?"
    r"(/ ?\d* ?\w{1,4}|\w{1,2}[-−⁻][1¹])( \w+)?"
)
_UNASSIGNED = re.compile(
    r"(?i:(reads_|n_)?(un|not[ _])(mapped|integrated|grouped|assigned|aligned)([ _]reads)?"
    r"|no[ _]hits?|cannot be assigned .*)"
    r"(\|.*|(; ?(\w?__|Other|NA)?)*)|UNCLASSIFIED|UniRef\d+_unknown(\|.*)?"
    r"|__(no_feature|ambiguous|too_low_aQual|not_aligned|alignment_not_unique)"
    r"|N_(multimapping|noFeature|ambiguous)"
)


def is_unnamed(name: str) -> bool:
    """A blank header, or what pandas and readr put in its place."""
    return bool(_UNNAMED.fullmatch(name))


def is_id_header(name: str) -> bool:
    """Whether a header announces ids of any kind."""
    tests = (
        is_sample_header,
        is_subject_header,
        is_part_header,
        _is_generic_id,
        _ID_SUFFIX.fullmatch,
    )
    return any(test(name) for test in tests)


def is_identifier(name: str) -> bool:
    """Whether a header announces bar codes, catalogue numbers or remarks."""
    return is_catalogue_header(name) or bool(_NUMBER_SUFFIX.fullmatch(name))


def is_limit(name: str) -> bool:
    """Whether a title announces limits of detection, whatever follows it in brackets."""
    return _is_limit(re.sub(r"[(\[][^\W\d].*", "", name))


def is_typical_annotation(name: str) -> bool:
    """Whether a header is almost always an annotation of parts, as m/z and InChIKey are."""
    return is_mass(name) or is_time(name) or is_shift(name) or _is_typical_annotation(name)


def is_annotation(name: str) -> bool:
    """Whether a column beside the samples holds an annotation of each part."""
    tests = (
        is_typical_annotation,
        is_taxonomy,
        is_rank,
        is_statistic,
        is_spread,
        _is_other_annotation,
    )
    return any(test(name) for test in tests)


def is_raw_file(name: str) -> bool:
    return bool(_RAW_FILE.search(name))


def without_extension(name: str) -> str:
    return _RAW_FILE.sub("", name)


def is_unit(cell: str) -> bool:
    return bool(_UNIT.fullmatch(cell.strip("()[]")))


def is_unassigned(name: str) -> bool:
    """A pipeline's name for the reads that it could not assign to any part."""
    return bool(_UNASSIGNED.fullmatch(name))


def look_like_parts(names: Sequence[str]) -> bool:
    """Mostly lineages, OTU numbers or DNA sequences."""
    return 2 * sum(bool(_PART.match(name)) for name in names) > len(names)


def look_like_samples(names: Sequence[str]) -> bool:
    """Mostly names such as S12, sample_3, raw files or an archive's accessions."""
    return 2 * sum(bool(_SAMPLE.match(name)) or is_raw_file(name) for name in names) > len(names)
