"""Turns errors of the Neo4j driver or server into messages for the user."""

import ssl
from collections.abc import Iterator

from neo4j import exceptions

from fmea_graph.model.messages import Message, Remedy, extended

_ADVICE = {
    "Security.Unauthorized": "refused the login. Check NEO4J_USERNAME and NEO4J_PASSWORD.",
    "Security.AuthenticationRateLimit": "refused the login after too many wrong passwords. "
    "Check NEO4J_USERNAME and NEO4J_PASSWORD, and try again in a few seconds.",
    "Security.CredentialsExpired": "wants its first password changed. Do that in Neo4j Browser.",
    "Database.DatabaseNotFound": "has no such database. Check NEO4J_DATABASE.",
    "OutOfMemory": "has too little memory for this. Nothing was changed. "
    "Raise server.memory.heap.max_size: 100,000 lines need 2 GB to import and 4 GB to remove.",
    "DatabaseError.Transaction.": Message(
        "cannot save: its disk may be full. See its log, and restart it. "
        "A change under way was kept whole or not at all.",
        Remedy.SEE_HISTORY,
    ),
    "ConstraintValidationFailed": Message(
        "already has a node with a new id. Nothing was changed. The "
        "database was changed outside fmea-graph.",
        Remedy.REPAIR,
    ),
    "OnReadOnly": "is read-only. Nothing was changed.",
    "TimedOut": "ended the transaction, which ran out of time. Nothing was changed.",
    "Terminated": "ended the transaction. Nothing was changed.",
}


def explain(error: Exception, location: str, when_lost: str) -> str:
    """`when_lost` is for a connection that failed for no known reason; it takes the location."""
    server = f"Neo4j at {location}"
    if isinstance(error, exceptions.Neo4jError):
        for code, advice in _ADVICE.items():
            if code in (error.code or ""):
                return extended(f"{server} ", advice)
        return f"{server} refused: {error.message}"
    if isinstance(error, exceptions.ConfigurationError):
        return f"{server} cannot be used: it must be version 5.26 or later. {error}"
    if isinstance(error, OverflowError | UnicodeError):
        return f"{server} cannot take a value: {error}."
    if fault := _fault_of_tls(error, location):
        return f"{server} {fault}"
    if isinstance(when_lost, Message):
        return Message(when_lost.text.format(location), when_lost.remedy)
    return when_lost.format(location)


def _fault_of_tls(error: Exception, location: str) -> str | None:
    scheme, _, place = location.partition("://")
    plain, _, secure = scheme.partition("+")
    causes = list(_causes(error))
    for cause in causes:
        if isinstance(cause, ssl.SSLCertVerificationError):
            return (
                f"has a certificate that cannot be trusted: {cause.verify_message.rstrip('.')}. "
                "Use the host name that is in the certificate, and set SSL_CERT_FILE to the "
                "certificate of its issuer. To accept any certificate unchecked, use "
                f"{plain}+ssc://{place}."
            )
    if any(isinstance(cause, TimeoutError) for cause in causes):
        return None
    # The driver has no public type for a failure in the handshake of TLS, or of Bolt.
    if any(type(cause).__name__ == "BoltSecurityError" for cause in causes):
        return f"did not start TLS. If it has no TLS, use {plain}://{place}."
    if not secure and any("handshake" in str(cause) for cause in causes):
        return f"closed the connection at once. If it requires TLS, use {plain}+s://{place}."
    return None


def _causes(error: BaseException | None) -> Iterator[BaseException]:
    """The error and all behind it. Routing tries several servers, and groups their errors."""
    while error is not None:
        yield error
        for member in error.exceptions if isinstance(error, BaseExceptionGroup) else ():
            yield from _causes(member)
        error = error.__cause__
