"""What a scheduler's words mean for waiting: whether a complaint will pass, and whether a queued job can start."""

import re

# A controller that is away or busy, a queue that is closed for now, or a limit on queued jobs.
_PASSING = re.compile(
    r"(?i)unable to contact|timed out|nothing within|zero bytes|temporarily|try again (later|in )|standby mode"
    r"|connection (refused|reset)|communications? \w* ?(failure|error)|comunication_error|commlib|cannot connect"
    r"|unable to send message|unexpected message received|problem talking to database|unable to create job record"
    r"|required (partition|node) not available|submissions disabled|presently disabled|nodes are busy"
    r"|queue is not enabled|MaxSubmit|GrpSubmit|would exceed .*limit|jobs are allowed per|maximum number of jobs"
)
_LASTING = re.compile(
    r"(?i)(invalid|illegal|unknown|unrecognized) (account|partition|qos|queue|option|resource|attribute)"
)
_VERDICT = re.compile(r"Batch job submission failed: (.*)")
_VAGUE = re.compile(r"(?i)unspecified error|unknown error|violates accounting|permission denied")

# A limit on one job is never met by waiting. A limit on a user's or an account's jobs together is.
_NEVER = re.compile(
    r"(Account|QOS)NotAllowed|Invalid(Account|QOS)|BadConstraints|DependencyNeverSatisfied|MaxMemPerLimit"
    r"|Partition(TimeLimit|NodeLimit|Config)|(QOS|Assoc)Max\w+Per(Job|Node)(Limit)?|QOSMin\w+|Can Never Run.*"
)
_FAILED_LAUNCH = re.compile(
    r"(?i)JobLaunchFailure|JobHoldMaxRequeue|requeued.held|requeued.in.held|too many failed attempts to run"
)


def will_pass(complaint: str) -> bool:
    """Slurm's own verdict outweighs whatever a site prints around it, unless it leaves the cause to those lines."""
    if (verdict := _VERDICT.search(complaint)) and not _VAGUE.search(verdict[1]):
        complaint = verdict[1]
    return bool(_PASSING.search(complaint)) and not _LASTING.search(complaint)


def means_never(reason: str, queue: str) -> bool:
    """A job that may run in several partitions shows the objection of any one of them."""
    return bool(_NEVER.fullmatch(reason)) and not ("," in queue and reason.startswith("Partition"))


def means_failed_launch(reason: str) -> bool:
    """Such a job is held until someone releases it."""
    return bool(_FAILED_LAUNCH.search(reason))
