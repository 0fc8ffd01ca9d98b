"""Running under Open MPI, on this machine alone, and reading its own count of the traffic."""
import glob
import os
import shutil

from harness import require_helper, skip_all

# Containers often run as root, which Open MPI wants confirmed.
LOCAL = {"OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
         "OMPI_MCA_btl": "self,vader", "OMPI_MCA_pml": "ob1", "OMPI_MCA_mtl": "^ofi,psm,psm2",
         "OMPI_MCA_osc": "sm", "OMPI_MCA_oob_tcp_if_include": "lo"}
COUNTS = ["loads", "stores", "sent", "received", "peak_words"]


def use_mpi():
    require_helper("ranks")
    if not shutil.which("mpiexec"):
        skip_all("mpiexec is not installed")
    os.environ.update(LOCAL)


def mpiexec(ranks):
    return ["mpiexec", "--oversubscribe", "-n", str(ranks)]


def monitored():
    """An environment in which each rank leaves its counts in the current folder."""
    for path in glob.glob("traffic.*.prof"):
        os.remove(path)
    return {**os.environ, "OMPI_MCA_pml": "ob1,monitoring", "OMPI_MCA_pml_monitoring_enable": "2",
            "OMPI_MCA_pml_monitoring_enable_output": "3",
            "OMPI_MCA_pml_monitoring_filename": os.path.abspath("traffic")}


def messages(kinds):
    """(from, to, bytes). Kind E is the program's own messages, and I those inside collectives."""
    found = []
    for path in glob.glob("traffic.*.prof"):
        with open(path, encoding="utf-8") as file:
            found += [(int(word[1]), int(word[2]), int(word[3])) for word in map(str.split, file)
                      if word and word[0] in kinds and word[1] != word[2]]
    return found
